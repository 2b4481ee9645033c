/* The alternating Gibbs sampler, for hard cores between types and for area interaction. */
#ifndef SIM_PROCESS_GIBBS_ALTERNATE_H
#define SIM_PROCESS_GIBBS_ALTERNATE_H

#include "process/gibbs/interaction/gibbs.h"
#include "process/model.h"

typedef struct {
    double cycles; /* how many times each type is redrawn */
    bool settle;   /* whether to go on after that, until the chain has settled */
    bool periodic;
} sim_alternate;

/* A model whose replicates are the last states of independent chains. Fails if the interaction is
 * of any other kind. `gibbs` must outlive the result. */
sim_model *sim_alternate_model(const sim_gibbs *gibbs, sim_alternate settings, sim_window *window,
                               sim_error *err);

#endif
