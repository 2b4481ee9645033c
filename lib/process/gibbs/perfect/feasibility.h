/* How hard a model is to couple, judged from the model alone. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_FEASIBILITY_H
#define SIM_PROCESS_GIBBS_PERFECT_FEASIBILITY_H

#include "process/gibbs/interaction/interaction.h"
#include "process/gibbs/perfect/dominating_process.h"

/* How many of a point's ancestors can be expected to matter: beta times the integral of 1 - e. */
double sim_branching_number(const sim_pair *pair, double beta, size_t dim);

/* Fails if the coupling has no real chance to settle the window within the plan's memory. The seed
 * has no say, so the models that pass keep their law. */
bool sim_check_feasible(const sim_dominating_plan *plan, const sim_pair *pair,
                        const sim_window *window, sim_error *err);

#endif
