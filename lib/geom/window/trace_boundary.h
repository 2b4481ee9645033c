/* A region given by the directed edges of its boundary, in any order, with the region on their
 * left. Opposite edges cancel, so adding regions that share edges unites them. */
#ifndef SIM_GEOM_WINDOW_TRACE_BOUNDARY_H
#define SIM_GEOM_WINDOW_TRACE_BOUNDARY_H

#include "geom/polygon/shape.h"

#include <stdint.h>

/* Vertices and arcs are numbered from 1, and 0 means none. */
typedef struct {
    sim_point at;
    uint32_t first_arc; /* of those that leave it */
    uint32_t depth;     /* its last place on a path that was being traced */
} sim_arc_vertex;

typedef struct {
    uint32_t from, to; /* both 0 once it is cancelled or traced */
    uint32_t sibling;  /* the next that leaves the same vertex */
    uint32_t next;     /* along the boundary */
} sim_arc;

/* A set of directed edges, or arcs. It starts as {0}, and needs sim_arcs_clear before use. */
typedef struct {
    double slack;
    bool tidy; /* whether to drop vertices at which the boundary runs straight on */
    SIM_VECTOR(sim_arc_vertex) vertices;
    SIM_VECTOR(sim_arc) arcs;
    SIM_VECTOR(uint32_t) slots; /* an open hash table of the vertices */
} sim_arcs;

/* Empties the set. From now on, vertices within `slack` of each other are one. */
bool sim_arcs_clear(sim_arcs *arcs, double slack, sim_error *err);
/* Adds an arc, or cancels the opposite one if that is in the set. */
bool sim_arcs_add(sim_arcs *arcs, sim_point from, sim_point to, sim_error *err);
/* Uses the arcs up, and adds their region to the shape. It is valid if they meet only at their
 * ends. Rings no wider than the slack are dropped. */
bool sim_arcs_trace(sim_arcs *arcs, sim_shape *shape, sim_error *err);
void sim_arcs_free(sim_arcs *arcs);

#endif
