/* Axis-parallel rectangles, for methods that halve the plane until a piece is simple. */
#ifndef SIM_PROCESS_CLUSTER_RECT_H
#define SIM_PROCESS_CLUSTER_RECT_H

#include "geom/index/boxtree.h"
#include "geom/window/window.h"
#include "random/variates.h"

/* A window's bounding box, grown by a margin. */
static inline sim_bounds sim_rect_around(const sim_window *window, double margin)
{
    return (sim_bounds){{window->lo[0] - margin, window->lo[1] - margin},
                        {window->hi[0] + margin, window->hi[1] + margin}};
}

static inline double sim_rect_area(const sim_bounds *rect)
{
    return (rect->hi[0] - rect->lo[0]) * (rect->hi[1] - rect->lo[1]);
}

/* The squared distance from a point to the rectangle's farthest corner. */
static inline double sim_rect_farthest(const sim_bounds *rect, sim_point p)
{
    return sim_square(sim_max(p.x - rect->lo[0], rect->hi[0] - p.x)) +
           sim_square(sim_max(p.y - rect->lo[1], rect->hi[1] - p.y));
}

/* A uniform point in the rectangle. */
static inline sim_point sim_rect_sample(const sim_bounds *rect, sim_rng *rng)
{
    const double x = sim_uniform_in(rng, rect->lo[0], rect->hi[0]);
    return (sim_point){x, sim_uniform_in(rng, rect->lo[1], rect->hi[1])};
}

/* Cuts a rectangle in two across its longer side. False if round-off leaves no room to. */
static inline bool sim_rect_halve(const sim_bounds *rect, sim_bounds halves[static 2])
{
    const int axis = rect->hi[1] - rect->lo[1] > rect->hi[0] - rect->lo[0];
    const double middle = (rect->lo[axis] + rect->hi[axis]) / 2;
    halves[0] = halves[1] = *rect;
    halves[0].hi[axis] = halves[1].lo[axis] = middle;
    return middle > rect->lo[axis] && middle < rect->hi[axis];
}

#endif
