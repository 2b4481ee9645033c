/* The simulations that a pattern is tested against: they stream in, and only their curves stay. */
#ifndef SIM_TOOL_SUMMARY_SIMULATIONS_H
#define SIM_TOOL_SUMMARY_SIMULATIONS_H

#include "stat/rank.h"
#include "stat/summary.h"
#include "tool/context.h"

/* It starts as {0}. */
typedef struct {
    sim_record observed;
    sim_record first; /* the first simulation */
    sim_curves curves;
} sim_simulations;

/* Reads the observed pattern and the first simulation, and gives both the one window. */
bool sim_simulations_open(sim_simulations *simulations, sim_input *input, const char *path,
                          sim_error *err);
/* Adds the observed curve, and then every simulation's at its distances. `made` is how many
 * simulations there are, with those that a table does not show, or 0 if that is not known. */
bool sim_simulations_measure(sim_simulations *simulations, const sim_context *context,
                             const sim_summary *summary, const sim_block *curve, double made,
                             sim_error *err);
void sim_simulations_free(sim_simulations *simulations);

#endif
