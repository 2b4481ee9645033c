/* Simulation of any Gibbs process by Metropolis-Hastings, at one temperature or at several. */
#ifndef SIM_PROCESS_GIBBS_MH_METROPOLIS_H
#define SIM_PROCESS_GIBBS_MH_METROPOLIS_H

#include "process/gibbs/mh/track.h"

typedef struct {
    sim_control control;
    /* If `nsave` is given, a replicate is a series with a column `step`: the state after `nburn`
     * steps, then after each of these gaps by turns, and at the end. */
    sim_numbers nsave;
    double nburn;
    bool track;
    sim_watcher *snoop; /* or NULL */
} sim_metropolis;

/* The Gibbs model outlives the result. */
sim_model *sim_metropolis_model(const sim_gibbs *gibbs, const sim_metropolis *settings,
                                sim_window *window, sim_error *err);

#endif
