/* Tests of curves or images that were made elsewhere. */
#ifndef SIM_TOOL_SUMMARY_CURVE_TRIALS_H
#define SIM_TOOL_SUMMARY_CURVE_TRIALS_H

#include "tool/summary/verdict.h"

/* Makes a trial for each observed curve. `column` names their values, or is NULL. */
bool sim_read_curve_trials(sim_input *observed, sim_input *simulated, const char *column,
                           sim_trials *trials, sim_error *err);

#endif
