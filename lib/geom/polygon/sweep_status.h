/* The status of a plane sweep: the edges of a polygon that cross a horizontal line, in their order
 * from left to right, as the line moves upwards.
 *
 * The order is a persistent treap: each node keeps every pair of children it has had. A treap
 * changes O(1) links an update, so linear memory holds a search tree for every height. */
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
    uint32_t revision; /* the index of its latest revision, plus one */
} sim_treap_links;

typedef struct {
    double y;
    uint32_t node, child[2];
} sim_treap_revision;

/* Edges are numbered from 1, and each is a node. Node 0 means none, is the root's parent, and
 * closes the circular list of neighbours. */
typedef struct {
    size_t count;
    sim_sweep_edge *edges;
    sim_treap_links *links; /* during the sweep */
    double y;               /* of the sweeping line */
    SIM_VECTOR(sim_treap_revision) revisions;
    uint32_t *first_revision; /* by node, once the sweep is finished */
} sim_sweep_status;

/* Makes room for `count` edges, which the caller then sets. */
bool sim_sweep_status_init(sim_sweep_status *status, size_t count, sim_error *err);
/* Inserts an edge as the child, so far vacant, on the given side of `parent`: 0 left, 1 right. */
bool sim_sweep_status_insert(sim_sweep_status *status, uint32_t edge, uint32_t parent, int side,
                             sim_error *err);
bool sim_sweep_status_remove(sim_sweep_status *status, uint32_t edge, sim_error *err);
/* Ends the sweep, and sorts the revisions so that any height can be searched. */
bool sim_sweep_status_finish(sim_sweep_status *status, sim_error *err);
void sim_sweep_status_free(sim_sweep_status *status);

/* Whether the point is in the polygon, or within about `slack` of it. */
bool sim_sweep_status_contains(const sim_sweep_status *status, sim_point point, double slack);

#endif
