/* Nearest neighbours, by a k-d tree. Unlike the grid, it stays quick however tightly the points
 * cluster or coincide, and however far away they are. */
#ifndef SIM_GEOM_INDEX_NEAREST_H
#define SIM_GEOM_INDEX_NEAREST_H

#include "core/block.h"

typedef struct {
    double at[3]; /* the last is 0 in the plane */
    size_t row;
} sim_kd_point;

/* It starts as {0}. */
typedef struct {
    sim_kd_point *points; /* neighbours lie together, so this is the order to search from them in */
    SIM_VECTOR(struct sim_kd_node) nodes;
} sim_kd_tree;

/* Indexes rows of two or three coordinates. It must be freed even if this fails. */
bool sim_kd_tree_init(sim_kd_tree *tree, sim_rows rows, size_t dim, sim_error *err);
void sim_kd_tree_free(sim_kd_tree *tree);

/* The distance from a place to the nearest point, other than that of place->row. It may be given as
 * infinite if it is over `reach`. */
double sim_kd_tree_nearest(const sim_kd_tree *tree, const sim_kd_point *place, double reach);

/* Each row's distance, in two or three dimensions, to the nearest other: 0 if it has a duplicate,
 * infinite if it is alone. */
bool sim_nearest_distances(sim_rows rows, size_t dim, double *distance, sim_error *err);

#endif
