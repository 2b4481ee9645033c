/* Sampling designs: lattices and quasi-random points, clipped to the window. Unless a design is
 * fixed, every place in the window is equally likely to be sampled. */
#ifndef SIM_PROCESS_DESIGN_DESIGN_H
#define SIM_PROCESS_DESIGN_DESIGN_H

#include "process/model.h"

typedef enum {
    SIM_DESIGN_SQUARE,
    SIM_DESIGN_HEXAGONAL,
    SIM_DESIGN_HALTON,
    SIM_DESIGN_SOBOL
} sim_design_type;

typedef struct {
    sim_design_type type;
    /* One of these is NaN. `n` is the mean count in the window. `spacing` is the distance between
     * a lattice's neighbours; quasi-random points are as many as a square lattice's. */
    double n, spacing;
    double angle; /* in degrees, anticlockwise in the plane of x and y */
    bool fixed;
} sim_sampling_design;

sim_model *sim_design_model(const sim_sampling_design *design, sim_window *window, sim_error *err);

#endif
