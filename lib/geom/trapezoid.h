/* Trapezoids with a level top and bottom. Every planar window is cut into them for sampling. */
#ifndef SIM_GEOM_TRAPEZOID_H
#define SIM_GEOM_TRAPEZOID_H

#include "core/memory.h"
#include "random/alias.h"
#include "random/rng.h"

typedef struct {
    double y, height;
    double x, slide;    /* the lower left corner, and how far right of it the upper left one is */
    double bottom, top; /* widths */
} sim_trapezoid;

typedef SIM_VECTOR(sim_trapezoid) sim_trapezoids;

static inline sim_trapezoid sim_trapezoid_of_box(const double *lo, const double *hi)
{
    return (sim_trapezoid){lo[1], hi[1] - lo[1], lo[0], 0, hi[0] - lo[0], hi[0] - lo[0]};
}

static inline double sim_trapezoid_area(const sim_trapezoid *t)
{
    return t->height * (t->bottom + t->top) / 2;
}

void sim_trapezoid_bounds(const sim_trapezoid *t, double *lo, double *hi);
/* The part between two fractions of its height. */
sim_trapezoid sim_trapezoid_band(const sim_trapezoid *t, double from, double to);
/* Halves it so as to shrink the bounding boxes along the axis, 0 or 1. */
void sim_trapezoid_split(const sim_trapezoid *t, int axis, sim_trapezoid *halves);

/* Chooses `count` trapezoids by the alias table, and puts a uniform point in each. `chosen` gets
 * their indices. */
void sim_trapezoids_sample(const sim_trapezoid *trapezoids, const sim_alias *alias, sim_rng *rng,
                           size_t count, double *x, double *y, uint32_t *chosen);

#endif
