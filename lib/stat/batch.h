/* The pairs that one point makes with its neighbours, in columns for vector code. */
#ifndef SIM_STAT_BATCH_H
#define SIM_STAT_BATCH_H

#include "geom/index/grid.h"
#include "geom/window/window.h"
#include "stat/steps.h"

/* The neighbours of the point `centre`, one to a row. It starts as {0}. */
typedef struct {
    sim_point centre;
    double reach;
    size_t count;
    double *x, *y, *distance; /* of the neighbours */
    double *weight, *spare;
    SIM_VECTOR(int64_t) slots; /* of the neighbours, in the grid */
    SIM_VECTOR(int64_t) bins;  /* set by sim_batch_bin */
    bool wide;                 /* whether to use AVX-512, which changes no result */
    sim_block room;            /* the memory of the columns */
} sim_batch;

/* Finds the points of a freshly loaded grid that are within `reach` of batch->centre, and perhaps
 * some just beyond. It takes only the slots from `first` on, and not the slot `except`. */
bool sim_batch_gather(sim_batch *batch, const sim_grid *grid, double reach, uint32_t first,
                      uint32_t except, sim_error *err);

/* Sets the weights to those of Ripley's isotropic correction, for distances of at most half the
 * rectangle's shorter side. If `mutual`, each is the sum of those for the circles about both
 * points. */
void sim_batch_weigh_in_rectangle(sim_batch *batch, const sim_window *rectangle, bool mutual);

/* Sets each neighbour's bin to the number of steps that are less than its distance. */
void sim_batch_bin(sim_batch *batch, const sim_steps *steps);
void sim_batch_free(sim_batch *batch);

#endif
