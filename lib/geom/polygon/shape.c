#include "geom/polygon/shape.h"

#include "core/numeric.h"

static size_t ring_under_way(const sim_shape *shape)
{
    if (shape->rings.size == 0)
        return 0;
    const sim_ring last = shape->rings.at[shape->rings.size - 1];
    return last.first + last.size;
}

bool sim_shape_vertex(sim_shape *shape, double x, double y, sim_error *err)
{
    const sim_point vertex = {x, y};
    const size_t count = shape->vertices.size;
    if (count > ring_under_way(shape) && sim_point_equal(vertex, shape->vertices.at[count - 1]))
        return true;
    return SIM_PUSH(shape->vertices, vertex, err);
}

/* Goes by the sign of the ring's area. A sliver's is lost in round-off, so there the turn at the
 * lowest vertex decides. */
static bool runs_clockwise(const sim_point *v, size_t count)
{
    double twice = 0, reach = 0;
    size_t low = 0;
    for (size_t i = 1; i < count; i++) {
        twice += sim_twice_area(v[0], v[i - 1], v[i]);
        reach = sim_max(reach, fabs(v[i].x - v[0].x) + fabs(v[i].y - v[0].y));
        low = v[i].y < v[low].y || (v[i].y == v[low].y && v[i].x < v[low].x) ? i : low;
    }
    if (fabs(twice) > (double)count * DBL_EPSILON * reach * reach)
        return twice < 0;
    return sim_orientation(v[(low + count - 1) % count], v[low], v[(low + 1) % count]) < 0;
}

bool sim_shape_close(sim_shape *shape, bool hole, sim_error *err)
{
    sim_ring ring = {.first = ring_under_way(shape), .hole = hole};
    ring.size = shape->vertices.size - ring.first;
    if (ring.size == 0)
        return true;
    sim_point *v = shape->vertices.at + ring.first;
    if (ring.size > 1 && sim_point_equal(v[0], v[ring.size - 1])) {
        ring.size--;
        shape->vertices.size--;
    }
    if (!SIM_PUSH(shape->rings, ring, err))
        return false;
    if (runs_clockwise(v, ring.size) != hole)
        for (size_t i = 1, j = ring.size - 1; i < j; i++, j--) {
            const sim_point held = v[i];
            v[i] = v[j];
            v[j] = held;
        }
    return true;
}

bool sim_shape_add_ring(sim_shape *shape, const sim_point *vertices, size_t count, bool hole,
                        sim_error *err)
{
    for (size_t i = 0; i < count; i++)
        if (!sim_shape_vertex(shape, vertices[i].x, vertices[i].y, err))
            return false;
    return sim_shape_close(shape, hole, err);
}

bool sim_shape_add_rectangle(sim_shape *shape, const double *lo, const double *hi, sim_error *err)
{
    const sim_point corners[] = {{lo[0], lo[1]}, {hi[0], lo[1]}, {hi[0], hi[1]}, {lo[0], hi[1]}};
    return sim_shape_add_ring(shape, corners, 4, false, err);
}

bool sim_shape_append(sim_shape *shape, const sim_shape *other, sim_error *err)
{
    for (size_t r = 0; r < other->rings.size; r++) {
        const sim_ring ring = other->rings.at[r];
        if (!sim_shape_add_ring(shape, other->vertices.at + ring.first, ring.size, ring.hole, err))
            return false;
    }
    return true;
}

void sim_shape_free(sim_shape *shape)
{
    free(shape->vertices.at);
    free(shape->rings.at);
    *shape = (sim_shape){0};
}

/* A ring that only turns left is convex if it also rises and falls just once. */
bool sim_shape_is_convex(const sim_shape *shape)
{
    if (shape->rings.size != 1 || shape->vertices.size < 3)
        return false;
    const sim_point *v = shape->vertices.at;
    const size_t count = shape->vertices.size;
    size_t summits = 0;
    for (size_t i = 0; i < count; i++) {
        const sim_point a = v[i], b = v[(i + 1) % count], c = v[(i + 2) % count];
        if (sim_orientation(a, b, c) <= 0)
            return false;
        summits += a.y < b.y && b.y >= c.y;
    }
    return summits == 1;
}

/* The shoelace formula, taken about the first vertex so that a far origin costs no digits. */
double sim_ring_area(const sim_shape *shape, size_t ring)
{
    const sim_point *v = shape->vertices.at + shape->rings.at[ring].first;
    double twice = 0;
    for (size_t i = 2; i < shape->rings.at[ring].size; i++)
        twice += sim_twice_area(v[0], v[i - 1], v[i]);
    return twice / 2;
}

double sim_shape_area(const sim_shape *shape)
{
    double area = 0;
    for (size_t r = 0; r < shape->rings.size; r++)
        area += sim_ring_area(shape, r);
    return area;
}

void sim_shape_bounds(const sim_shape *shape, double *lo, double *hi)
{
    lo[0] = lo[1] = INFINITY;
    hi[0] = hi[1] = -INFINITY;
    for (size_t i = 0; i < shape->vertices.size; i++) {
        const sim_point v = shape->vertices.at[i];
        lo[0] = sim_min(lo[0], v.x);
        hi[0] = sim_max(hi[0], v.x);
        lo[1] = sim_min(lo[1], v.y);
        hi[1] = sim_max(hi[1], v.y);
    }
}

size_t sim_shape_part_end(const sim_shape *shape, size_t shell)
{
    size_t end = shell + 1;
    while (end < shape->rings.size && shape->rings.at[end].hole)
        end++;
    return end;
}
