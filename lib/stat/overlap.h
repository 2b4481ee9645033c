/* The translation correction: a pair's weight is 1 over the share of the window that it has in
 * common with a copy of itself, shifted from one point to the other. A box or a disc has a formula.
 * In other windows the share is interpolated in tiles of exact values, which are made as they are
 * first needed. What a shift gets does not depend on which others came before it. */
#ifndef SIM_STAT_OVERLAP_H
#define SIM_STAT_OVERLAP_H

#include "stat/batch.h"
#include "stat/covariance.h"

/* It starts as {0}. */
typedef struct {
    const sim_window *window;
    sim_set_covariance exact;
    double width;   /* twice the area over the perimeter, which is a strip's width */
    double side[2]; /* of the largest tiles */
    size_t rows;    /* of those, upwards from no shift; there are twice as many columns */
    _Atomic(struct sim_overlap_tile *) *tiles;
} sim_overlap;

/* Prepares for shifts no longer than `reach`. It borrows the boundary, and must be freed even if
 * this fails. */
bool sim_overlap_init(sim_overlap *overlap, const sim_boundary *boundary, double reach,
                      sim_error *err);
void sim_overlap_free(sim_overlap *overlap);

/* Sets the batch's weights. Any number of threads may do so at once. */
bool sim_overlap_weigh(const sim_overlap *overlap, sim_batch *batch, sim_error *err);

#endif
