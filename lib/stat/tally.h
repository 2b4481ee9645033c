/* Sums over many points, taken on several threads. The points are cut into chunks of a fixed size,
 * whose sums are added in order, so round-off does not depend on the number of threads. */
#ifndef SIM_STAT_TALLY_H
#define SIM_STAT_TALLY_H

#include "core/memory.h"

/* The caller embeds this first in a struct of its own. */
typedef struct sim_tally sim_tally;
struct sim_tally {
    /* Adds the terms of the points from `first` up to `end` to sums that start at zero. */
    bool (*add)(const sim_tally *self, size_t first, size_t end, double *sums, sim_error *err);
    size_t points, width;
};

/* Sums over all the points. Returns the `width` totals, for the caller to free, or NULL if it
 * fails. */
double *sim_tally_run(const sim_tally *tally, size_t threads, sim_error *err);

#endif
