/* The status of a polygon, which are its edges that are not level, in their order from left to
 * right along a line that sweeps upwards.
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
} sim_sweep_edge;

typedef struct {
    uint32_t parent, child[2], neighbour[2];
    uint32_t revision; /* its latest, plus one */
} sim_treap_links;

typedef struct {
    double y;
    uint32_t node, child[2];
} sim_treap_revision;

/* Walls are numbered from 1. Node 0 means none, is the root's parent, and closes the ring of
 * neighbours. */
typedef struct {
    size_t count;
    sim_sweep_edge *wall;
    sim_treap_links *links; /* during the sweep */
    double y;               /* of the sweeping line */
    SIM_VECTOR(sim_treap_revision) revisions;
    uint32_t *first_revision; /* after it; by node */
} sim_sweep_status;

bool sim_sweep_status_init(sim_sweep_status *status, size_t count, sim_error *err);
/* Hangs a wall in the vacant place on the given side of `parent`: 0 left, 1 right. */
bool sim_sweep_status_insert(sim_sweep_status *status, uint32_t wall, uint32_t parent, int side,
                             sim_error *err);
bool sim_sweep_status_remove(sim_sweep_status *status, uint32_t wall, sim_error *err);
/* Ends the sweep, and readies the past for searching. */
bool sim_sweep_status_seal(sim_sweep_status *status, sim_error *err);
void sim_sweep_status_free(sim_sweep_status *status);

/* Whether the point is in the polygon, or within about `slack` of it. */
bool sim_sweep_status_contains(const sim_sweep_status *status, sim_point point, double slack);

#endif
