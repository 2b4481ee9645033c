/* A planar window's boundary, as edge corrections see it: how far a point is from it, and how much
 * of a circle it cuts off. Discs and masks are treated exactly, like polygons. */
#ifndef SIM_STAT_BOUNDARY_H
#define SIM_STAT_BOUNDARY_H

#include "geom/index/boxtree.h"
#include "geom/window/window.h"

/* The cap on a pair's edge-correction weight, which would otherwise be unbounded. */
#define SIM_MOST_WEIGHT 100.0

typedef struct {
    sim_point start, end;
    sim_point direction; /* a unit vector, with the window on its left */
    double length;
} sim_boundary_edge;

/* A few consecutive edges of one ring. */
typedef struct {
    size_t first, end;
} sim_edge_run;

typedef struct {
    const sim_window *window;
    SIM_VECTOR(sim_boundary_edge) edges; /* none for a disc */
    SIM_VECTOR(sim_edge_run) runs;
    sim_boxtree tree; /* of the runs */
} sim_boundary;

/* Indexes a window's boundary. It borrows the window, and must be freed even if this fails. */
bool sim_boundary_init(sim_boundary *boundary, const sim_window *window, sim_error *err);
void sim_boundary_free(sim_boundary *boundary);

/* The edges under a node of the tree that is a leaf. */
static inline sim_edge_run sim_boundary_leaf(const sim_boundary *boundary, size_t node)
{
    return boundary->runs.at[boundary->tree.nodes[node].item];
}

/* The distance to the boundary from a point in the window. */
double sim_boundary_distance(const sim_boundary *boundary, sim_point point);

/* Working memory for sim_boundary_weigh. It starts as {0}, and free(room.at) ends it. */
typedef SIM_VECTOR(struct sim_circle_band) sim_circle_workspace;

/* Ripley's weights: for each radius, 1 over the share of that circle that lies in the window. */
bool sim_boundary_weigh(const sim_boundary *boundary, sim_point centre, const double *radius,
                        size_t count, double *weight, sim_circle_workspace *room, sim_error *err);

/* The arc cosine on [0, 1], within 2e-11, and 0 above. Unlike the library's, it vectorises. The
 * polynomial interpolates acos(x) / sqrt(1 - x) at Chebyshev's nodes, and is taken in three parts
 * that need not wait for each other. */
static inline double sim_arc_cosine(double x)
{
    static const double c[] = {
        1.570796326780995,     -0.21460183258696858,  0.0890484282701331,
        -0.050789085906862604, 0.03364374380826947,   -0.02414676089187731,
        0.017772662339594947,  -0.012442670290257979, 0.007475131483750975,
        -0.003404065780826986, 0.0010003477497181625, -0.00013866261008955007};
    const double root = sqrt(sim_max(1 - x, 0));
    x = sim_min(x, 1);
    const double low = c[0] + x * (c[1] + x * (c[2] + x * c[3]));
    const double middle = c[4] + x * (c[5] + x * (c[6] + x * c[7]));
    const double high = c[8] + x * (c[9] + x * (c[10] + x * c[11]));
    const double fourth = sim_square(x * x);
    return root * (low + fourth * (middle + fourth * high));
}

#endif
