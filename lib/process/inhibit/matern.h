/* Matern's (1960) hard-core processes: Poisson proposals, less those with another too near. */
#ifndef SIM_PROCESS_INHIBIT_MATERN_H
#define SIM_PROCESS_INHIBIT_MATERN_H

#include "process/model.h"

typedef struct {
    double kappa, r; /* the proposals' intensity, and the hard-core distance */
    bool by_arrival; /* model II, where only an earlier proposal deletes one; else model I */
    bool confined;   /* there are no proposals outside the window */
    bool periodic;   /* nor are there then, as the window is a box that wraps round */
} sim_matern;

/* A model of either process, in a window of any dimension. */
sim_model *sim_matern_model(sim_matern matern, sim_window *window, sim_error *err);

#endif
