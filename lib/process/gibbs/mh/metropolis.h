/* Simulation of any Gibbs process by Metropolis-Hastings, at one temperature or at several. */
#ifndef SIM_PROCESS_GIBBS_MH_METROPOLIS_H
#define SIM_PROCESS_GIBBS_MH_METROPOLIS_H

#include "process/gibbs/mh/track.h"

typedef struct {
    sim_control control;
    /* If `nsave` is given, a replicate is a series with a column `step`: the state after `nburn`
     * steps, then after each of the gaps in `nsave` by turns, and at the end. */
    sim_numbers nsave;
    double nburn;
    bool track;         /* send a table of the proposals to SIM_TRACK_CHANNEL */
    sim_watcher *snoop; /* sees every proposal, or is NULL */
} sim_metropolis;

/* A model whose replicates are independent chains. `gibbs` must outlive the result. */
sim_model *sim_metropolis_model(const sim_gibbs *gibbs, const sim_metropolis *settings,
                                sim_window *window, sim_error *err);

#endif
