/* Windows made from other windows. */
#include "geom/window/derive.h"

#include "geom/polygon/overlay.h"
#include "geom/window/segment.h"
#include "geom/window/trace_boundary.h"

#include <float.h>

enum { DISC_SIDES = 256, TILED_DISC_SIDES = 1024 };

static bool add_circle(sim_shape *shape, sim_point centre, double radius, int sides, sim_error *err)
{
    for (int i = 0; i < sides; i++) {
        const double angle = 2 * SIM_PI * i / sides;
        if (!sim_shape_vertex(shape, centre.x + radius * cos(angle), centre.y + radius * sin(angle),
                              err))
            return false;
    }
    return sim_shape_close(shape, false, err);
}

static bool outline_mask(const sim_window *window, sim_shape *shape, sim_error *err)
{
    sim_segments edges = {0};
    sim_arcs arcs = {.tidy = true};
    bool ok = sim_window_edges(window, &edges, err) && sim_arcs_clear(&arcs, window->slack, err);
    for (size_t i = 0; ok && i < edges.size; i++)
        ok = sim_arcs_add(&arcs, edges.at[i].a, edges.at[i].b, err);
    ok = ok && sim_arcs_trace(&arcs, shape, err);
    sim_arcs_free(&arcs);
    free(edges.at);
    return ok;
}

bool sim_window_outline(const sim_window *window, sim_shape *shape, sim_error *err)
{
    switch (window->kind) {
    case SIM_DISC:
        return add_circle(shape, window->centre, window->radius, DISC_SIDES, err);
    case SIM_POLYGON:
        return sim_shape_append(shape, &window->shape, err);
    case SIM_MASK:
        return outline_mask(window, shape, err);
    default:
        return sim_shape_add_rectangle(shape, window->lo, window->hi, err);
    }
}

/* Makes the window of a computed shape, or NULL unless `ok`. The shape is freed either way. */
static sim_window *from_shape(sim_shape *shape, bool ok, sim_error *err)
{
    sim_window *window = ok ? sim_window_polygon(shape, true, err) : NULL;
    sim_shape_free(shape);
    return window;
}

static sim_window *nothing_left(double distance, sim_error *err)
{
    sim_fail(err, "nothing is left of the window once it is eroded by %g", -distance);
    return NULL;
}

sim_window *sim_window_dilate(sim_window *window, double distance, sim_error *err)
{
    if (distance == 0)
        return sim_window_retain(window);
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < window->dim; axis++) {
        lo[axis] = window->lo[axis] - distance;
        hi[axis] = window->hi[axis] + distance;
        if (lo[axis] >= hi[axis])
            return nothing_left(distance, err);
    }
    if (window->kind == SIM_BOX)
        return sim_window_box(window->dim, lo, hi, err);
    if (window->kind == SIM_DISC)
        return sim_window_disc(window->centre, window->radius + distance, err);
    sim_shape shape = {0};
    const bool ok =
        sim_window_outline(window, &shape, err) && sim_shape_buffer(&shape, distance, err);
    if (ok && shape.rings.size == 0)
        return nothing_left(distance, err);
    return from_shape(&shape, ok, err);
}

sim_window *sim_window_scale(const sim_window *window, double factor, sim_error *err)
{
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < window->dim; axis++) {
        const double margin = (factor - 1) * (window->hi[axis] - window->lo[axis]) / 2;
        lo[axis] = window->lo[axis] - margin;
        hi[axis] = window->hi[axis] + margin;
    }
    return sim_window_box(window->dim, lo, hi, err);
}

sim_window *sim_window_polygonal(sim_window *window, sim_error *err)
{
    if (window->kind != SIM_DISC)
        return sim_window_retain(window);
    const double angle = 2 * SIM_PI / TILED_DISC_SIDES;
    const double radius = window->radius * sqrt(angle / sin(angle));
    sim_shape shape = {0};
    return from_shape(&shape, add_circle(&shape, window->centre, radius, TILED_DISC_SIDES, err),
                      err);
}

static double slack_of(const sim_shape *tiles, size_t count)
{
    double farthest = 0;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < tiles[i].vertices.size; k++) {
            const sim_point v = tiles[i].vertices.at[k];
            farthest = sim_max(farthest, sim_max(fabs(v.x), fabs(v.y)));
        }
    return 16 * DBL_EPSILON * farthest;
}

/* Drops the edges that tiles share. */
static bool dissolve(const sim_shape *tiles, size_t count, sim_shape *shape, sim_error *err)
{
    sim_arcs arcs = {.tidy = true};
    bool ok = sim_arcs_clear(&arcs, slack_of(tiles, count), err);
    for (const sim_shape *tile = tiles; tile < tiles + count; tile++)
        for (size_t r = 0; r < tile->rings.size; r++) {
            const sim_point *v = tile->vertices.at + tile->rings.at[r].first;
            for (size_t i = 0, size = tile->rings.at[r].size, j = size - 1; ok && i < size; j = i++)
                ok = sim_arcs_add(&arcs, v[j], v[i], err);
        }
    ok = ok && sim_arcs_trace(&arcs, shape, err);
    sim_arcs_free(&arcs);
    return ok;
}

/* Dissolving is many times faster than GEOS, but right only if the tiles do not overlap, and then
 * it keeps their area. */
sim_window *sim_window_of_tiles(const sim_shape *tiles, size_t count, sim_error *err)
{
    double area = 0;
    for (size_t i = 0; i < count; i++)
        area += sim_shape_area(&tiles[i]);
    sim_shape shape = {0};
    sim_error quiet = {0};
    sim_window *window = from_shape(&shape, dissolve(tiles, count, &shape, &quiet), &quiet);
    if (window && fabs(window->area - area) <= 1e-9 * area + 16 * window->slack * sqrt(area))
        return window;
    sim_window_release(window);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = sim_shape_append(&shape, &tiles[i], err);
    return from_shape(&shape, ok, err);
}

/* Whether `outer` holds `inner` for a reason that needs no polygons. */
static bool trivially_covers(const sim_window *outer, const sim_window *inner)
{
    if (outer->kind == SIM_DISC && inner->kind == SIM_DISC)
        return hypot(outer->centre.x - inner->centre.x, outer->centre.y - inner->centre.y) <=
               outer->radius - inner->radius + outer->slack;
    bool covers = outer->kind == SIM_BOX;
    for (size_t axis = 0; covers && axis < outer->dim; axis++)
        covers = outer->lo[axis] <= inner->lo[axis] + outer->slack &&
                 outer->hi[axis] >= inner->hi[axis] - outer->slack;
    return covers || outer == inner;
}

static bool same_dim(const sim_window *a, const sim_window *b, sim_error *err)
{
    return a->dim == b->dim ||
           sim_fail(err, "one window has %zu dimensions, and the other %zu", a->dim, b->dim);
}

static bool overlap(const sim_window *a, const sim_window *b, sim_shape *shape, sim_error *err)
{
    sim_shape other = {0};
    const bool ok = sim_window_outline(a, shape, err) && sim_window_outline(b, &other, err) &&
                    sim_shape_intersect(shape, &other, err);
    sim_shape_free(&other);
    return ok;
}

sim_window *sim_window_intersect(sim_window *a, sim_window *b, sim_error *err)
{
    if (!same_dim(a, b, err))
        return NULL;
    if (trivially_covers(a, b) || trivially_covers(b, a))
        return sim_window_retain(trivially_covers(a, b) ? b : a);
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    bool meet = true;
    for (size_t axis = 0; axis < a->dim; axis++) {
        lo[axis] = sim_max(a->lo[axis], b->lo[axis]);
        hi[axis] = sim_min(a->hi[axis], b->hi[axis]);
        meet &= lo[axis] < hi[axis];
    }
    if (meet && a->kind == SIM_BOX && b->kind == SIM_BOX)
        return sim_window_box(a->dim, lo, hi, err);
    sim_shape shape = {0};
    const bool ok = (!meet || overlap(a, b, &shape, err)) &&
                    (shape.rings.size > 0 || sim_fail(err, "the windows do not overlap"));
    return from_shape(&shape, ok, err);
}

bool sim_window_covers(sim_window *outer, sim_window *inner, bool *covers, sim_error *err)
{
    if (!same_dim(outer, inner, err))
        return false;
    *covers = trivially_covers(outer, inner);
    if (*covers || outer->kind == SIM_BOX)
        return true;
    sim_shape common = {0}, whole = {0};
    const bool ok = overlap(inner, outer, &common, err) && sim_window_outline(inner, &whole, err);
    *covers = ok && sim_shape_area(&common) >= (1 - 1e-9) * sim_shape_area(&whole);
    sim_shape_free(&common);
    sim_shape_free(&whole);
    return ok;
}
