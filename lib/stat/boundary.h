/* A planar window's boundary, as edge corrections see it: how far a point is from it, and how much
 * of a circle it cuts off. Discs and masks are treated exactly, like polygons. */
#ifndef SIM_STAT_BOUNDARY_H
#define SIM_STAT_BOUNDARY_H

#include "geom/window.h"

/* One pair never counts for more than this many, however little of the window could show it. */
#define SIM_MOST_WEIGHT 100.0

typedef struct {
    sim_point start, direction; /* a unit vector, with the window on its left */
    double length;
} sim_boundary_edge;

typedef struct {
    sim_point lo, hi;
} sim_boundary_box;

typedef struct {
    const sim_window *window;
    SIM_VECTOR(sim_boundary_edge) edges; /* none for a disc */
    /* Edges in a row lie together, so their order makes a tree: box i holds boxes 2i and 2i + 1. */
    sim_boundary_box *boxes;
    size_t leaves;
} sim_boundary;

/* It borrows the window, and must be freed even if this fails. */
bool sim_boundary_init(sim_boundary *boundary, const sim_window *window, sim_error *err);
void sim_boundary_free(sim_boundary *boundary);

/* From a point in the window. */
double sim_boundary_distance(const sim_boundary *boundary, sim_point point);

/* Room for sim_boundary_weigh to work in. It starts as {0}, and free(room.at) ends it. */
typedef SIM_VECTOR(struct sim_circle_band) sim_circle_room;

/* Ripley's weights: for each radius, 1 over the share of that circle that lies in the window. */
bool sim_boundary_weigh(const sim_boundary *boundary, sim_point centre, const double *radius,
                        size_t count, double *weight, sim_circle_room *room, sim_error *err);

/* The arc cosine on [0, 1], within 3e-12, and 0 above. Unlike the library's, it vectorises. The
 * polynomial interpolates acos(x) / sqrt(1 - x) at Chebyshev's nodes. */
static inline double sim_arc_cosine(double x)
{
    static const double coefficients[] = {
        8.370320273264662e-05, -0.0006440717800453034, 0.002336340559564984, -0.005434303474100573,
        0.00943335797904642,   -0.01369146492626924,   0.018304556063521413, -0.024296108886273593,
        0.0336703751062565,    -0.05079189407254274,   0.0890485816918373,   -0.21460183588226064,
        1.570796326792771};
    x = sim_min(x, 1);
    double sum = coefficients[0];
    for (size_t i = 1; i < SIM_COUNT(coefficients); i++)
        sum = sum * x + coefficients[i];
    return sum * sqrt(1 - x);
}

#endif
