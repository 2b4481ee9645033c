/* Windows made from other windows. */
#include "geom/overlay.h"
#include "geom/window.h"

enum { DISC_SIDES = 256 };

static bool outline_disc(const sim_window *disc, sim_shape *shape, sim_error *err)
{
    for (int i = 0; i < DISC_SIDES; i++) {
        const double angle = 2 * SIM_PI * i / DISC_SIDES;
        if (!sim_shape_vertex(shape, disc->centre.x + disc->radius * cos(angle),
                              disc->centre.y + disc->radius * sin(angle), err))
            return false;
    }
    return sim_shape_close(shape, false, err);
}

/* The pixel edge nearest to a coordinate, so that the runs of adjacent rows meet exactly. */
static double snap(const sim_image *mask, int axis, double value)
{
    return sim_image_coordinate(mask, axis,
                                round((value - mask->lo[axis]) / sim_image_step(mask, axis)));
}

static bool outline_mask(const sim_window *window, sim_shape *shape, sim_error *err)
{
    sim_shape runs = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < window->pieces.size; i++) {
        double lo[2], hi[2];
        sim_trapezoid_bounds(&window->pieces.at[i], lo, hi);
        for (int axis = 0; axis < 2; axis++)
            hi[axis] = snap(window->mask, axis, hi[axis]);
        ok = sim_shape_add_rectangle(&runs, lo, hi, err);
    }
    ok = ok && sim_shape_mend(&runs, false, err) && sim_shape_append(shape, &runs, err);
    sim_shape_free(&runs);
    return ok;
}

bool sim_window_outline(const sim_window *window, sim_shape *shape, sim_error *err)
{
    switch (window->kind) {
    case SIM_DISC:
        return outline_disc(window, shape, err);
    case SIM_POLYGON:
        return sim_shape_append(shape, &window->shape, err);
    case SIM_MASK:
        return outline_mask(window, shape, err);
    default:
        return sim_shape_add_rectangle(shape, window->lo, window->hi, err);
    }
}

/* The window of a computed shape, which is used up. */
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

static double stretch(const sim_window *window, size_t axis, double factor, double value)
{
    return value + (factor - 1) * (value - (window->lo[axis] + window->hi[axis]) / 2);
}

sim_window *sim_window_scale(const sim_window *window, double factor, sim_error *err)
{
    if (window->kind == SIM_DISC)
        return sim_window_disc(window->centre, window->radius * factor, err);
    if (window->kind == SIM_BOX) {
        double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
        for (size_t axis = 0; axis < window->dim; axis++) {
            lo[axis] = stretch(window, axis, factor, window->lo[axis]);
            hi[axis] = stretch(window, axis, factor, window->hi[axis]);
        }
        return sim_window_box(window->dim, lo, hi, err);
    }
    sim_shape shape = {0};
    const bool ok = sim_window_outline(window, &shape, err);
    for (size_t i = 0; i < shape.vertices.size; i++) {
        sim_point *v = &shape.vertices.at[i];
        *v = (sim_point){stretch(window, 0, factor, v->x), stretch(window, 1, factor, v->y)};
    }
    return from_shape(&shape, ok, err);
}

/* Whether `outer` holds `inner` for a reason that needs no polygons. */
static bool plainly_covers(const sim_window *outer, const sim_window *inner)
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
    if (plainly_covers(a, b) || plainly_covers(b, a))
        return sim_window_retain(plainly_covers(a, b) ? b : a);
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
    *covers = plainly_covers(outer, inner);
    if (*covers || outer->kind == SIM_BOX)
        return true;
    sim_shape common = {0}, whole = {0};
    const bool ok = overlap(inner, outer, &common, err) && sim_window_outline(inner, &whole, err);
    *covers = ok && sim_shape_area(&common) >= (1 - 1e-9) * sim_shape_area(&whole);
    sim_shape_free(&common);
    sim_shape_free(&whole);
    return ok;
}
