/* Finding the tile that contains a point, in time that grows with the logarithm of the number of
 * tiles and of their vertices. */
#ifndef SIM_GEOM_INDEX_TILE_INDEX_H
#define SIM_GEOM_INDEX_TILE_INDEX_H

#include "geom/index/boxtree.h"
#include "geom/polygon/sweep_status.h"

/* Any number of threads may search it. It starts as {0}. */
typedef struct {
    const sim_shape *tiles; /* borrowed */
    size_t count;
    double slack; /* round-off in a coordinate */
    sim_boxtree tree;
    sim_sweep_status **status; /* by tile; NULL for one with few vertices */
} sim_tile_index;

/* Each tile must be valid, but they may overlap or leave gaps. */
bool sim_tile_index_init(sim_tile_index *index, const sim_shape *tiles, size_t count,
                         sim_error *err);
void sim_tile_index_free(sim_tile_index *index);

/* The first tile, counting from 0, that contains the point, or SIZE_MAX. A tile's boundary belongs
 * to it, to within round-off. */
size_t sim_tile_at(const sim_tile_index *index, double x, double y);

/* Whether a shape contains a point, by a look at every edge. A point within `slack` of an edge is
 * inside. */
bool sim_shape_contains(const sim_shape *shape, sim_point p, double slack);

#endif
