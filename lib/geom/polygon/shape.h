/* Polygons as plain lists of vertices, valid or not. */
#ifndef SIM_GEOM_POLYGON_SHAPE_H
#define SIM_GEOM_POLYGON_SHAPE_H

#include "core/memory.h"

#include <float.h>
#include <math.h>

typedef struct {
    double x, y;
} sim_point;

/* A ring is open: its first vertex is not repeated. */
typedef struct {
    size_t first, size;
    bool hole;
} sim_ring;

/* Each shell is followed by its holes. It starts as {0}. */
typedef struct {
    SIM_VECTOR(sim_point) vertices;
    SIM_VECTOR(sim_ring) rings;
} sim_shape;

static inline bool sim_point_equal(sim_point a, sim_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* Twice the signed area of a triangle, which is positive if it runs anticlockwise. */
static inline double sim_twice_area(sim_point a, sim_point b, sim_point c)
{
    return (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
}

/* The slow part of sim_orientation, in exact arithmetic. */
int sim_exact_orientation(sim_point a, sim_point b, sim_point c);

/* The side of the line from a to b on which c lies: 1 left, -1 right, 0 on it. Exact. */
static inline int sim_orientation(sim_point a, sim_point b, sim_point c)
{
    const double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    if (fabs(left - right) > 4 * DBL_EPSILON * (fabs(left) + fabs(right)))
        return left > right ? 1 : -1;
    return sim_exact_orientation(a, b, c);
}

/* Adds a vertex to the ring under way, unless it repeats the last one. */
bool sim_shape_vertex(sim_shape *shape, double x, double y, sim_error *err);
/* Ends the ring under way. Shells are made to run anticlockwise, and holes clockwise. */
bool sim_shape_close(sim_shape *shape, bool hole, sim_error *err);

/* Adds a whole ring, by sim_shape_vertex and sim_shape_close. */
bool sim_shape_add_ring(sim_shape *shape, const sim_point *vertices, size_t count, bool hole,
                        sim_error *err);
bool sim_shape_add_rectangle(sim_shape *shape, const double *lo, const double *hi, sim_error *err);
/* Adds copies of all the rings of another shape. */
bool sim_shape_append(sim_shape *shape, const sim_shape *other, sim_error *err);
void sim_shape_free(sim_shape *shape);

/* Whether a shape is a single ring that turns left at every vertex, and goes round once. */
bool sim_shape_is_convex(const sim_shape *shape);

/* A ring's signed area, which is positive if it runs anticlockwise. */
double sim_ring_area(const sim_shape *shape, size_t ring);
/* The area of the shells, less that of the holes. */
double sim_shape_area(const sim_shape *shape);
/* The bounding box of the vertices. With none, lo > hi. */
void sim_shape_bounds(const sim_shape *shape, double *lo, double *hi);
/* The ring after the last hole of the given shell. */
size_t sim_shape_part_end(const sim_shape *shape, size_t shell);

#endif
