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

/* The share of the way along (dx, dy) at which a ray from (x, y) leaves the disc about the origin.
 * The ray starts inside, where the squared radius less x^2 + y^2 is `depth`. */
static inline double sim_ray_exit(double x, double y, double dx, double dy, double depth)
{
    const double scale = 1 / (dx * dx + dy * dy), outward = (x * dx + y * dy) * scale;
    return sqrt(outward * outward + depth * scale) - outward;
}

/* Cuts off the band at the bottom or top of a trapezoid that lies in a disc, given by its centre
 * and squared radius. Returns false instead if all of the trapezoid does. */
static inline bool sim_gap_trim_band(sim_trapezoid *t, const double *centre, double squared)
{
    const double x = t->x - centre[0], y = t->y - centre[1],
                 right_slide = t->slide + t->top - t->bottom;
    const double corner[2][2] = {{x, x + t->bottom}, {x + t->slide, x + t->slide + t->top}};
    const double level[2] = {y, y + t->height};
    double depth[2][2];
    for (int end = 0; end < 2; end++)
        for (int side = 0; side < 2; side++)
            depth[end][side] = squared - sim_square(level[end]) - sim_square(corner[end][side]);
    const bool bottom = sim_min(depth[0][0], depth[0][1]) > 0,
               top = sim_min(depth[1][0], depth[1][1]) > 0;
    if (bottom == top)
        return !top;
    const double sign = top ? -1 : 1;
    const double share =
        sim_min(sim_min(sim_ray_exit(corner[top][0], level[top], sign * t->slide, sign * t->height,
                                     depth[top][0]),
                        sim_ray_exit(corner[top][1], level[top], sign * right_slide,
                                     sign * t->height, depth[top][1])),
                1);
    *t = sim_trapezoid_band(t, top ? 0 : share, top ? 1 - share : 1);
    return true;
}

/* If a trapezoid's left or right side lies in a disc, moves it in to a chord of the circle. */
static inline void sim_gap_trim_side(sim_trapezoid *t, const double *centre, double squared)
{
    const double x = t->x - centre[0], y = t->y - centre[1];
    const double low = squared - sim_square(y), high = squared - sim_square(y + t->height);
    const bool left = (sim_square(x) < low) & (sim_square(x + t->slide) < high);
    const bool right =
        (sim_square(x + t->bottom) < low) & (sim_square(x + t->slide + t->top) < high);
    if (!(left | right))
        return;
    const double below = sim_min(sqrt(low) + (left ? -x : x + t->bottom), t->bottom);
    const double above =
        sim_min(sqrt(high) + (left ? -x - t->slide : x + t->slide + t->top), t->top);
    t->x += left ? below : 0;
    t->slide += left ? above - below : 0;
    t->bottom -= below;
    t->top -= above;
}

/* Shrinks a gap by what a ball covers of it, as far as its shape allows. A ball is convex, so it
 * covers a piece if it covers the corners. Returns false if it covers the whole gap. */
static inline bool sim_gap_trim(sim_gap *gap, size_t dim, const double *centre, double squared)
{
    for (size_t k = 0; k + 2 < dim; k++)
        squared -=
            sim_square(sim_max(centre[k + 2] - gap->range[k][0], gap->range[k][1] - centre[k + 2]));
    if (!sim_gap_trim_band(&gap->base, centre, squared))
        return false;
    sim_gap_trim_side(&gap->base, centre, squared);
    return true;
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
