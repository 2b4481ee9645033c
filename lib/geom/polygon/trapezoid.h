/* Trapezoids with a horizontal top and bottom. Every planar window is cut into them
 * for sampling. */
#ifndef SIM_GEOM_POLYGON_TRAPEZOID_H
#define SIM_GEOM_POLYGON_TRAPEZOID_H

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
/* The part of a trapezoid between two fractions of its height. */
sim_trapezoid sim_trapezoid_band(const sim_trapezoid *t, double from, double to);
/* Cuts a trapezoid in two, so as to shrink the bounding boxes along the axis, 0 or 1. */
void sim_trapezoid_split(const sim_trapezoid *t, int axis, sim_trapezoid *halves);

/* Turns a uniform point of the unit square into one of the trapezoid.
 *
 * The lines at heights v and 1 - v always add up to the same length. So a point goes uniformly on
 * the two laid end to end, which needs neither a square root nor a rejection. */
static inline void sim_trapezoid_place(const sim_trapezoid *t, double *x, double *y)
{
    const double along = *x * (t->bottom + t->top), width = t->bottom + *y * (t->top - t->bottom);
    const uint64_t second = -(uint64_t)(along > width); /* a mask, as a branch would mispredict */
    const double v = fabs(sim_double_of(sim_bits_of(1) & second) - *y);
    *x = t->x + v * t->slide + (along - sim_double_of(sim_bits_of(width) & second));
    *y = t->y + v * t->height;
}

/* Chooses `count` trapezoids by the alias table, and puts a uniform point in each. `chosen` gets
 * their indices. */
void sim_trapezoids_sample(const sim_trapezoid *trapezoids, const sim_alias *alias, sim_rng *rng,
                           size_t count, double *x, double *y, uint32_t *chosen);

#endif
