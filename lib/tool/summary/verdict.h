/* The result of an envelope test, as a table. */
#ifndef SIM_TOOL_SUMMARY_VERDICT_H
#define SIM_TOOL_SUMMARY_VERDICT_H

#include "geom/record.h"
#include "stat/rank.h"

/* Tests the curves, and adds the envelopes and the facts to the table of the observed one. If
 * `flat`, the format has no room for facts, so the test's go in columns too. */
bool sim_add_verdict(sim_record *table, const sim_curves *curves, double level, bool flat,
                     size_t threads, sim_error *err);

#endif
