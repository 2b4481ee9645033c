/* The set covariance of a planar window, for the translation correction: the share of its area that
 * it has in common with a shifted copy of itself. That is exact for a rectangle or a disc, and is
 * otherwise interpolated in a table. */
#ifndef SIM_STAT_OVERLAP_H
#define SIM_STAT_OVERLAP_H

#include "geom/window/window.h"

/* It starts as {0}, and free(overlap.table) ends it. */
typedef struct {
    const sim_window *window;
    double *table;     /* by upward shift, and then by shift from left to right */
    double density[2]; /* entries per unit of shift */
    size_t rows;
} sim_overlap;

/* Prepares for shifts no longer than `reach`. It borrows the window. */
bool sim_overlap_init(sim_overlap *overlap, const sim_window *window, double reach, size_t threads,
                      sim_error *err);
/* The share of the window that a copy shifted by (dx, dy) overlaps. */
double sim_overlap_at(const sim_overlap *overlap, double dx, double dy);

#endif
