/* Running a chain until it has settled. */
#ifndef SIM_PROCESS_GIBBS_MH_BURN_IN_H
#define SIM_PROCESS_GIBBS_MH_BURN_IN_H

#include "process/gibbs/mh/chain.h"

/* Runs a chain from its start, for at least plan->steps. Warns if it has to give up. */
bool sim_chain_burn_in(sim_chain *chain, sim_error *err);

#endif
