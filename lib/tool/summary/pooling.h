/* One test of many patterns, or of many pairs of types. */
#ifndef SIM_TOOL_SUMMARY_POOLING_H
#define SIM_TOOL_SUMMARY_POOLING_H

#include "tool/summary/verdict.h"

/* Makes a trial of the weighted means of the trials' curves: of their observed ones, of their first
 * simulations, and so on. Each pair of types has its own mean, in a panel of its own. The result
 * has the keys on which all agree. */
bool sim_pool_trials(const sim_trials *trials, sim_trial *pooled, sim_error *err);

#endif
