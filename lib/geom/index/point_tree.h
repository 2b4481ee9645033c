/* A tree of bounding boxes whose leaves are points, built by several threads. */
#ifndef SIM_GEOM_INDEX_POINT_TREE_H
#define SIM_GEOM_INDEX_POINT_TREE_H

#include "geom/index/boxtree.h"

/* Builds the tree by median splits, for the `count` points whose numbers are listed in `items`. */
bool sim_boxtree_init_points(sim_boxtree *tree, const double *x, const double *y,
                             const uint32_t *items, size_t count, size_t threads, sim_error *err);

#endif
