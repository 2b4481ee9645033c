/* Ripley's isotropic correction: a pair's weight is 1 over the share of the circle or sphere about
 * one point, through the other, that lies in the window. */
#ifndef SIM_STAT_ISOTROPIC_H
#define SIM_STAT_ISOTROPIC_H

#include "stat/batch.h"
#include "stat/boundary.h"

/* Working memory. It starts as {0}. */
typedef struct {
    SIM_VECTOR(const sim_edge_lanes *) near; /* the runs of edges within reach */
    SIM_VECTOR(double) columns;
    SIM_VECTOR(uint32_t) places;
} sim_circle_workspace;

void sim_circle_workspace_free(sim_circle_workspace *room);

/* Sets the batch's weights, in a planar window. */
bool sim_weigh_circles(const sim_boundary *boundary, sim_batch *batch, sim_circle_workspace *room,
                       sim_error *err);
/* The same in a box of three dimensions. */
void sim_weigh_spheres(const sim_window *box, sim_batch *batch);

#endif
