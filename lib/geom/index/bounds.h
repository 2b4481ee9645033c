/* Axis-aligned bounding boxes, and distances to them. */
#ifndef SIM_GEOM_INDEX_BOUNDS_H
#define SIM_GEOM_INDEX_BOUNDS_H

#include "core/numeric.h"
#include "geom/polygon/shape.h"

enum { SIM_MAX_DIM = 64 };

/* What an index needs to know of a region in any dimension. */
typedef struct {
    size_t dim;
    const double *lo, *hi; /* its bounding box, borrowed */
    double volume;         /* of the region itself */
} sim_domain;

typedef struct {
    double lo[2], hi[2];
} sim_bounds;

/* The bounding box of two points. */
static inline sim_bounds sim_bounds_between(sim_point a, sim_point b)
{
    return (sim_bounds){{sim_min(a.x, b.x), sim_min(a.y, b.y)},
                        {sim_max(a.x, b.x), sim_max(a.y, b.y)}};
}

/* The bounding box of two boxes. */
static inline sim_bounds sim_bounds_unite(const sim_bounds *a, const sim_bounds *b)
{
    return (sim_bounds){{sim_min(a->lo[0], b->lo[0]), sim_min(a->lo[1], b->lo[1])},
                        {sim_max(a->hi[0], b->hi[0]), sim_max(a->hi[1], b->hi[1])}};
}

static inline sim_bounds sim_bounds_grow(sim_bounds box, double margin)
{
    return (sim_bounds){{box.lo[0] - margin, box.lo[1] - margin},
                        {box.hi[0] + margin, box.hi[1] + margin}};
}

/* Whether two boxes have a point in common, if only on their boundaries. */
static inline bool sim_bounds_intersect(const sim_bounds *a, const sim_bounds *b)
{
    return (a->lo[0] <= b->hi[0]) & (b->lo[0] <= a->hi[0]) & (a->lo[1] <= b->hi[1]) &
           (b->lo[1] <= a->hi[1]);
}

static inline bool sim_bounds_cover(const sim_bounds *outer, const sim_bounds *inner)
{
    return (outer->lo[0] <= inner->lo[0]) & (outer->hi[0] >= inner->hi[0]) &
           (outer->lo[1] <= inner->lo[1]) & (outer->hi[1] >= inner->hi[1]);
}

/* The squared distance from a point to a box of two or more dimensions, which is 0 inside it. */
static inline double sim_squared_to_box(const double *lo, const double *hi, size_t dim,
                                        const double *point)
{
    double squared = sim_square(point[0] - sim_clamp(point[0], lo[0], hi[0]));
    for (size_t axis = 1; axis < dim; axis++)
        squared += sim_square(point[axis] - sim_clamp(point[axis], lo[axis], hi[axis]));
    return squared;
}

/* The squared distance from a point to a planar box, which is 0 inside it. */
static inline double sim_squared_to_bounds(const sim_bounds *box, sim_point p)
{
    return sim_squared_to_box(box->lo, box->hi, 2, (const double[]){p.x, p.y});
}

#endif
