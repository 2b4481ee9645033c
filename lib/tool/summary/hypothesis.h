/* What the simulations' history says of the hypothesis that is tested. */
#ifndef SIM_TOOL_SUMMARY_HYPOTHESIS_H
#define SIM_TOOL_SUMMARY_HYPOTHESIS_H

#include "geom/record.h"

/* Adds the fact "theory_is_null" to a test's result: whether its column `theory` is the function of
 * the process that its history ends by simulating. It is null if the history does not tell. */
bool sim_judge_theory(sim_record *result, sim_error *err);

#endif
