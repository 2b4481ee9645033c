/* Constructing windows, cutting them into trapezoids for sampling, and freeing them. */
#include "geom/window/window.h"

#include "geom/polygon/repair.h"

#include <float.h>

enum { DISC_BANDS = 16 };

/* Squares of distances must not overflow. */
#define FARTHEST 1e100

static sim_window *start(sim_window_kind kind, sim_error *err)
{
    sim_window *window = SIM_NEW(sim_window, 1, err);
    if (window) {
        window->kind = kind;
        window->dim = 2;
        atomic_init(&window->users, 1);
    }
    return window;
}

static bool check_bounds(sim_window *window, sim_error *err)
{
    for (size_t axis = 0; axis < window->dim; axis++) {
        const double lo = window->lo[axis], hi = window->hi[axis];
        if (!(lo < hi))
            return sim_fail(err, "the window has no area: axis %zu runs from %.10g to %.10g",
                            axis + 1, lo, hi);
        if (!(lo >= -FARTHEST && hi <= FARTHEST))
            return sim_fail(err, "the window reaches beyond %g", FARTHEST);
        if (axis < 2)
            window->slack = sim_max(window->slack, 16 * DBL_EPSILON * sim_max(-lo, hi));
    }
    return true;
}

static bool weigh_pieces(sim_window *window, sim_error *err)
{
    if (!(window->area >= DBL_MIN && window->area <= DBL_MAX) || window->pieces.size == 0)
        return sim_fail(err, "the window's area is %g", window->area);
    double *areas = SIM_NEW(double, window->pieces.size, err);
    for (size_t i = 0; areas && i < window->pieces.size; i++)
        areas[i] = sim_trapezoid_area(&window->pieces.at[i]);
    const bool ok = areas && sim_alias_init(&window->by_area, areas, window->pieces.size, err);
    free(areas);
    return ok;
}

static sim_window *finish(sim_window *window, bool ok, sim_error *err)
{
    if (ok && weigh_pieces(window, err))
        return window;
    sim_window_release(window);
    return NULL;
}

sim_window *sim_window_box(size_t dim, const double *lo, const double *hi, sim_error *err)
{
    if (dim < 2 || dim > SIM_MAX_DIM) {
        sim_fail(err, "a box has 2 to %d dimensions, not %zu", SIM_MAX_DIM, dim);
        return NULL;
    }
    sim_window *window = start(SIM_BOX, err);
    if (!window)
        return NULL;
    window->dim = dim;
    window->area = 1;
    for (size_t axis = 0; axis < dim; axis++) {
        window->lo[axis] = lo[axis];
        window->hi[axis] = hi[axis];
        window->area *= hi[axis] - lo[axis];
    }
    const sim_trapezoid base = sim_trapezoid_of_box(lo, hi);
    return finish(window, check_bounds(window, err) && SIM_PUSH(window->pieces, base, err), err);
}

sim_window *sim_window_unit(sim_error *err)
{
    return sim_window_box(2, (const double[]){0, 0}, (const double[]){1, 1}, err);
}

/* Covers a disc with the horizontal bands of a circumscribed regular polygon. */
static bool cover_disc(sim_window *window, sim_error *err)
{
    const double step = SIM_PI / DISC_BANDS, reach = window->radius / cos(step / 2);
    for (int i = 0; i < DISC_BANDS; i++) {
        const double lower = reach * sin(i * step), upper = reach * sin((i + 1) * step);
        const sim_trapezoid band = {
            .y = window->centre.y - reach * cos(i * step),
            .height = reach * (cos(i * step) - cos((i + 1) * step)),
            .x = window->centre.x - lower,
            .slide = lower - upper,
            .bottom = 2 * lower,
            .top = 2 * upper,
        };
        if (!SIM_PUSH(window->pieces, band, err))
            return false;
    }
    return true;
}

sim_window *sim_window_disc(sim_point centre, double radius, sim_error *err)
{
    if (!(radius > 0)) {
        sim_fail(err, "the disc's radius is %g, not a positive number", radius);
        return NULL;
    }
    sim_window *window = start(SIM_DISC, err);
    if (!window)
        return NULL;
    window->centre = centre;
    window->radius = radius;
    window->area = SIM_PI * radius * radius;
    window->lo[0] = centre.x - radius;
    window->hi[0] = centre.x + radius;
    window->lo[1] = centre.y - radius;
    window->hi[1] = centre.y + radius;
    return finish(window, check_bounds(window, err) && cover_disc(window, err), err);
}

static bool measure(sim_window *window, sim_error *err)
{
    if (window->shape.rings.size == 0)
        return sim_fail(err, "the window has no area");
    window->area = sim_shape_area(&window->shape);
    window->slack = 0;
    sim_shape_bounds(&window->shape, window->lo, window->hi);
    return check_bounds(window, err);
}

/* Repairs a polygon, and makes its trapezoids and its locator. It is measured first to refuse
 * coordinates that would overflow, and again because repair can move them. */
static bool decompose(sim_window *window, bool repair, sim_error *err)
{
    return measure(window, err) &&
           sim_repair_and_sweep(&window->shape, repair, &window->locator.status, &window->pieces,
                                err) &&
           measure(window, err) &&
           sim_locator_finish(&window->locator, window->lo, window->hi, window->slack, err);
}

static bool fills_its_box(const sim_window *window)
{
    if (window->shape.rings.size != 1)
        return false;
    for (size_t i = 1; i <= window->locator.status.count; i++) {
        const sim_point a = window->locator.status.edges[i].bottom;
        const sim_point b = window->locator.status.edges[i].top;
        if (!(a.x == b.x && (a.x == window->lo[0] || a.x == window->hi[0])) &&
            !(a.y == b.y && (a.y == window->lo[1] || a.y == window->hi[1])))
            return false;
    }
    return true;
}

static sim_window *as_box(sim_window *window, sim_error *err)
{
    sim_window *box = sim_window_box(2, window->lo, window->hi, err);
    sim_window_release(window);
    return box;
}

sim_window *sim_window_polygon(sim_shape *shape, bool repair, sim_error *err)
{
    sim_window *window = start(SIM_POLYGON, err);
    if (!window) {
        sim_shape_free(shape);
        return NULL;
    }
    window->shape = *shape;
    *shape = (sim_shape){0};
    const bool ok = decompose(window, repair, err);
    return ok && fills_its_box(window) ? as_box(window, err) : finish(window, ok, err);
}

/* Cuts a mask into rectangles, one for each run of pixels in a row, and counts the pixels. */
static bool cut_mask(sim_window *window, size_t *pixels, sim_error *err)
{
    const sim_image *mask = window->mask;
    for (size_t row = 0; row < mask->size[1]; row++) {
        const double *value = mask->value + row * mask->size[0];
        for (size_t first = 0, end; first < mask->size[0]; first = end + 1) {
            for (end = first; end < mask->size[0] && !isnan(value[end]);)
                end++;
            if (end == first)
                continue;
            const double lo[] = {sim_image_coordinate(mask, 0, (double)first),
                                 sim_image_coordinate(mask, 1, (double)row)};
            const double hi[] = {sim_image_coordinate(mask, 0, (double)end),
                                 sim_image_coordinate(mask, 1, (double)row + 1)};
            if (!SIM_PUSH(window->pieces, sim_trapezoid_of_box(lo, hi), err))
                return false;
            *pixels += end - first;
        }
    }
    window->area = (double)*pixels * sim_image_step(mask, 0) * sim_image_step(mask, 1);
    return *pixels > 0 || sim_fail(err, "every pixel is missing, so there is no window");
}

sim_window *sim_window_mask(const sim_image *image, sim_error *err)
{
    size_t pixels = 0;
    while (pixels < sim_image_pixels(image) && !isnan(image->value[pixels]))
        pixels++;
    if (pixels == sim_image_pixels(image))
        return sim_window_box(2, image->lo, image->hi, err);
    sim_window *window = start(SIM_MASK, err);
    if (!window)
        return NULL;
    memcpy(window->lo, image->lo, sizeof image->lo);
    memcpy(window->hi, image->hi, sizeof image->hi);
    window->mask = sim_image_copy(image, err);
    pixels = 0;
    return finish(window,
                  window->mask && check_bounds(window, err) && cut_mask(window, &pixels, err), err);
}

sim_window *sim_window_retain(sim_window *window)
{
    if (window)
        atomic_fetch_add(&window->users, 1);
    return window;
}

void sim_window_release(sim_window *window)
{
    if (!window || atomic_fetch_sub(&window->users, 1) > 1)
        return;
    free(window->pieces.at);
    sim_alias_free(&window->by_area);
    sim_shape_free(&window->shape);
    sim_locator_free(&window->locator);
    free(window->mask);
    free(window);
}
