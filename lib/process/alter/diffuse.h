/* Diffusion: each point moves independently by Brownian motion, which is reflected at the window's
 * boundary. A uniform pattern stays exactly uniform. */
#ifndef SIM_PROCESS_ALTER_DIFFUSE_H
#define SIM_PROCESS_ALTER_DIFFUSE_H

#include "field/field.h"
#include "process/model.h"

typedef struct {
    /* The standard deviation on each axis in open space, in the scope of sim_row_scope. If it
     * depends on the place, the density obeys du/dt = div(sigma^2 grad u) / 2 for unit time. */
    const sim_field *sigma;
    double steps; /* in a path, or 0 to choose them from sigma and the window */
} sim_diffusion;

/* A model that diffuses each input record. `input` gives the window and columns of the records to
 * come. */
sim_model *sim_diffuse_model(const sim_diffusion *diffusion, const sim_record *input,
                             sim_error *err);

#endif
