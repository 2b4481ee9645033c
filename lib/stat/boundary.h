/* A window's boundary, as edge corrections see it: its edges, and how far a point is from it. Discs
 * and masks are treated exactly, like polygons. */
#ifndef SIM_STAT_BOUNDARY_H
#define SIM_STAT_BOUNDARY_H

#include "geom/index/boxtree.h"
#include "geom/window/window.h"

typedef struct {
    sim_point start, end;
    sim_point direction; /* a unit vector, with the window on its left */
    double length;
} sim_boundary_edge;

enum { SIM_RUN_EDGES = 8 };

/* Up to SIM_RUN_EDGES consecutive edges of one ring. */
typedef struct {
    size_t first, end;
} sim_edge_run;

/* A run's edges side by side, for vector code. Edge i goes from vertex i to the next. A short run
 * is filled up with edges of no length. */
typedef struct {
    double x[SIM_RUN_EDGES + 1], y[SIM_RUN_EDGES + 1];
    double direction[2][SIM_RUN_EDGES], length[SIM_RUN_EDGES];
} sim_edge_lanes;

typedef struct {
    const sim_window *window;
    SIM_VECTOR(sim_boundary_edge) edges; /* none for a disc, or beyond the plane */
    SIM_VECTOR(sim_edge_run) runs;
    sim_edge_lanes *lanes; /* by run */
    sim_boxtree tree;      /* of the runs */
} sim_boundary;

/* Indexes a window's boundary. It borrows the window, and must be freed even if this fails. */
bool sim_boundary_init(sim_boundary *boundary, const sim_window *window, sim_error *err);
void sim_boundary_free(sim_boundary *boundary);

/* The distance to the boundary from a point in the window. */
double sim_boundary_distance(const sim_boundary *boundary, sim_point point);

/* The same from a point's coordinates, which may be three in a box. */
double sim_boundary_clearance(const sim_boundary *boundary, const double *point);

#endif
