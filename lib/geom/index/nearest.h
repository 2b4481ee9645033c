/* Nearest neighbours within a planar pattern. Unlike the grid, this takes O(n log n) time however
 * tightly the points cluster or coincide. */
#ifndef SIM_GEOM_INDEX_NEAREST_H
#define SIM_GEOM_INDEX_NEAREST_H

#include "core/block.h"

/* Each row's distance to the nearest other: 0 if it has a duplicate, infinite if it is alone. */
bool sim_nearest_distances(sim_rows rows, double *distance, sim_error *err);

#endif
