/* The walls of a polygon, which are its edges that are not level, in their order from left to right
 * along a line that sweeps upwards.
 *
 * The order is a treap that remembers its past: each node keeps every pair of children it has had.
 * A treap changes O(1) links an update, so linear memory holds a search tree for every height. */
#ifndef SIM_GEOM_POLYGON_SWEEP_STATUS_H
#define SIM_GEOM_POLYGON_SWEEP_STATUS_H

#include "geom/polygon/shape.h"

#include <stdint.h>

typedef struct {
    sim_point bottom, top;
    bool opens; /* the polygon lies to its right */
} sim_wall;

typedef struct {
    uint32_t parent, child[2], neighbour[2];
    uint32_t revision; /* its latest, plus one */
} sim_wall_links;

typedef struct {
    double y;
    uint32_t node, child[2];
} sim_wall_revision;

/* Walls are numbered from 1. Node 0 means none, is the root's parent, and closes the ring of
 * neighbours. */
typedef struct {
    size_t count;
    sim_wall *wall;
    sim_wall_links *links; /* during the sweep */
    double y;              /* of the sweeping line */
    SIM_VECTOR(sim_wall_revision) revisions;
    uint32_t *first_revision; /* after it; by node */
} sim_walls;

bool sim_walls_init(sim_walls *walls, size_t count, sim_error *err);
/* Hangs a wall in the vacant place on the given side of `parent`: 0 left, 1 right. */
bool sim_walls_insert(sim_walls *walls, uint32_t wall, uint32_t parent, int side, sim_error *err);
bool sim_walls_remove(sim_walls *walls, uint32_t wall, sim_error *err);
/* Ends the sweep, and readies the past for searching. */
bool sim_walls_seal(sim_walls *walls, sim_error *err);
void sim_walls_free(sim_walls *walls);

/* Whether the point is in the polygon, or within about `slack` of it. */
bool sim_walls_enclose(const sim_walls *walls, sim_point point, double slack);

#endif
