/* A gap is a convex piece of the window where there may be room for another point. */
#ifndef SIM_PROCESS_INHIBIT_GAP_H
#define SIM_PROCESS_INHIBIT_GAP_H

#include "geom/window/window.h"
#include "random/variates.h"

/* Only the first sim_gap_size(dim) bytes are in use. */
typedef struct {
    double height; /* a bound on the proposals' density here */
    sim_trapezoid base;
    double range[SIM_MAX_DIM - 2][2]; /* the lower and upper ends on each axis after the second */
} sim_gap;

static inline size_t sim_gap_size(size_t dim)
{
    return offsetof(sim_gap, range) + (dim - 2) * sizeof(double[2]);
}

/* In the plane the size is a constant, which saves a call. */
static inline void sim_gap_copy(void *to, const void *from, size_t dim)
{
    if (dim == 2)
        memcpy(to, from, sim_gap_size(2));
    else
        memcpy(to, from, sim_gap_size(dim));
}

/* A gap's bounding box. */
static inline void sim_gap_bounds(const sim_gap *gap, size_t dim, double *lo, double *hi)
{
    sim_trapezoid_bounds(&gap->base, lo, hi);
    for (size_t axis = 2; axis < dim; axis++) {
        lo[axis] = gap->range[axis - 2][0];
        hi[axis] = gap->range[axis - 2][1];
    }
}

/* The rate at which proposals arrive in a gap: its volume times its height. */
static inline double sim_gap_weight(const sim_gap *gap, size_t dim)
{
    double weight = gap->height * sim_trapezoid_area(&gap->base);
    for (size_t k = 0; k + 2 < dim; k++)
        weight *= gap->range[k][1] - gap->range[k][0];
    return weight;
}

/* The squared distance from a point to the farthest corner. */
static inline double sim_gap_farthest(const sim_gap *gap, size_t dim, const double *point)
{
    const sim_trapezoid *t = &gap->base;
    const double x = t->x - point[0], y = t->y - point[1];
    double squared = sim_max(sim_square(sim_max(-x, x + t->bottom)) + sim_square(y),
                             sim_square(sim_max(-x - t->slide, x + t->slide + t->top)) +
                                 sim_square(y + t->height));
    for (size_t k = 0; k + 2 < dim; k++)
        squared +=
            sim_square(sim_max(point[k + 2] - gap->range[k][0], gap->range[k][1] - point[k + 2]));
    return squared;
}

/* Cuts a gap into two `halves` across an axis. */
static inline void sim_gap_split(const sim_gap *gap, size_t dim, size_t axis, sim_gap *halves)
{
    sim_trapezoid bases[2] = {gap->base, gap->base};
    if (axis < 2)
        sim_trapezoid_split(&gap->base, (int)axis, bases);
    for (size_t side = 0; side < 2; side++) {
        halves[side].height = gap->height;
        halves[side].base = bases[side];
        for (size_t k = 0; k + 2 < dim; k++) {
            const double *range = gap->range[k];
            halves[side].range[k][side] = range[side];
            halves[side].range[k][!side] = k + 2 == axis ? (range[0] + range[1]) / 2 : range[!side];
        }
    }
}

/* A uniform point in a gap. */
static inline void sim_gap_sample(const sim_gap *gap, size_t dim, sim_rng *rng, double *point)
{
    point[0] = sim_uniform(rng);
    point[1] = sim_uniform(rng);
    sim_trapezoid_place(&gap->base, &point[0], &point[1]);
    for (size_t k = 0; k + 2 < dim; k++)
        point[k + 2] = sim_uniform_in(rng, gap->range[k][0], gap->range[k][1]);
}

#endif
