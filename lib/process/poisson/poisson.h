/* The Poisson process: independent points, in a Poisson number. */
#ifndef SIM_PROCESS_POISSON_POISSON_H
#define SIM_PROCESS_POISSON_POISSON_H

#include "field/envelope.h"
#include "process/model.h"

/* Here as in every model, fields are borrowed, and windows are shared. */
sim_model *sim_poisson_model(sim_intensity lambda, sim_window *window, sim_error *err);

#endif
