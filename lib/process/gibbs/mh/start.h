/* A chain's first state. */
#ifndef SIM_PROCESS_GIBBS_MH_START_H
#define SIM_PROCESS_GIBBS_MH_START_H

#include "process/gibbs/mh/chain.h"

/* Checks and copies the given points, and sets plan->start_count. The stages must be planned
 * first. */
bool sim_plan_start(sim_plan *plan, sim_error *err);

/* Fills an empty chain that has entered its first stage. */
bool sim_chain_start(sim_chain *chain, sim_error *err);

#endif
