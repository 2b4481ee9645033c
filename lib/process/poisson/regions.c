/* A sweep cuts each tile into trapezoids. Only tiles near the window's boundary are intersected
 * with it first; the others are wholly inside or wholly outside. */
#include "process/poisson/regions.h"

#include "geom/polygon/overlay.h"
#include "geom/polygon/sweep.h"
#include "geom/window/segment.h"

typedef struct {
    sim_regions *regions;
    const sim_independent *spec;
    sim_bounds bounds;
    sim_clipper clipper; /* its window is NULL if there is nothing to clip to */
    sim_shape outline;   /* of the clipper's window, made when it is first needed */
    sim_pieces inside;
    sim_error *err;
} cutter;

static bool open_region(sim_regions *regions, size_t row, sim_error *err)
{
    return SIM_PUSH(regions->list, ((sim_region){row, regions->own.size}), err);
}

/* Gives the last region the pieces that have just been added, whose bounding box is `bounds`. */
static void extend_region(cutter *self, sim_bounds bounds)
{
    sim_region *region = &self->regions->list.at[self->regions->list.size - 1];
    region->size = self->regions->own.size - region->first;
    self->bounds = sim_bounds_unite(&self->bounds, &bounds);
}

static bool check_on_sphere(const sim_shape *shape, const double *lo, const double *hi,
                            sim_error *err)
{
    if (!sim_sphere_check(lo, hi, err))
        return false;
    if (shape->rings.size == 0) /* a box, which may have been read from four corners */
        sim_sphere_check_edge((sim_point){lo[0], (lo[1] + hi[1]) / 2},
                              (sim_point){hi[0], (lo[1] + hi[1]) / 2}, err);
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[r].first;
        for (size_t size = shape->rings.at[r].size, i = 0; i < size; i++)
            sim_sphere_check_edge(v[i], v[i + 1 < size ? i + 1 : 0], err);
    }
    return true;
}

static bool add_shape(cutter *self, const sim_shape *shape)
{
    if (!(sim_shape_area(shape) > 0))
        return true;
    sim_bounds bounds;
    sim_shape_bounds(shape, bounds.lo, bounds.hi);
    if (self->spec->geographic && !check_on_sphere(shape, bounds.lo, bounds.hi, self->err))
        return false;
    sim_sweep_status status = {0};
    sim_shape_state state;
    const bool ok = sim_sweep(shape, &status, &self->regions->own, &state, self->err) &&
                    (state != SIM_SHAPE_INVALID || sim_fail(self->err, "it crosses itself"));
    sim_sweep_status_free(&status);
    extend_region(self, bounds);
    return ok;
}

/* Whether the window's boundary may pass through the box. */
static bool straddles(const sim_clipper *clipper, const sim_bounds *box)
{
    const sim_window *window = clipper->window;
    if (window->kind == SIM_DISC) {
        const double x = window->centre.x, y = window->centre.y;
        return hypot(sim_max(x - box->lo[0], box->hi[0] - x),
                     sim_max(y - box->lo[1], box->hi[1] - y)) > window->radius &&
               sim_window_contains(window, sim_clamp(x, box->lo[0], box->hi[0]),
                                   sim_clamp(y, box->lo[1], box->hi[1]));
    }
    return sim_boxtree_meets(&clipper->tree, box);
}

static bool add_tile(cutter *self, const sim_shape *tile)
{
    const sim_window *window = self->clipper.window;
    if (!window || tile->rings.size == 0)
        return add_shape(self, tile);
    sim_bounds box;
    sim_shape_bounds(tile, box.lo, box.hi);
    if (!straddles(&self->clipper, &box))
        return !sim_window_contains(window, box.lo[0], box.lo[1]) || add_shape(self, tile);
    sim_shape part = {0};
    const bool ok =
        (self->outline.rings.size > 0 || sim_window_outline(window, &self->outline, self->err)) &&
        sim_shape_append(&part, tile, self->err) &&
        sim_shape_intersect(&part, &self->outline, self->err) && add_shape(self, &part);
    sim_shape_free(&part);
    return ok;
}

static bool cut_tiles(cutter *self)
{
    const sim_record *tiles = self->spec->support;
    for (size_t row = 0; row < tiles->tiles.size; row++)
        if (!open_region(self->regions, row, self->err) || !add_tile(self, &tiles->tiles.at[row]))
            return sim_fail_within(self->err, "tile %zu", row + 1);
    return true;
}

static bool add_piece(cutter *self, sim_segment segment)
{
    if (sim_point_equal(segment.a, segment.b))
        return true;
    const sim_bounds bounds = sim_bounds_between(segment.a, segment.b);
    if (self->spec->geographic) {
        if (!sim_sphere_check(bounds.lo, bounds.hi, self->err))
            return false;
        sim_sphere_check_edge(segment.a, segment.b, self->err);
    }
    const bool rising = segment.a.y <= segment.b.y;
    const sim_point a = rising ? segment.a : segment.b, b = rising ? segment.b : segment.a;
    const sim_trapezoid piece = {.y = a.y, .height = b.y - a.y, .x = a.x, .slide = b.x - a.x};
    if (!SIM_PUSH(self->regions->own, piece, self->err))
        return false;
    extend_region(self, bounds);
    return true;
}

static bool add_segment(cutter *self, sim_segment segment)
{
    if (!self->clipper.window)
        return add_piece(self, segment);
    bool ok = sim_clip_segment(&self->clipper, segment, &self->inside, self->err);
    for (size_t i = 0; ok && i < self->inside.inside.size; i++)
        ok = add_piece(self, self->inside.inside.at[i]);
    return ok;
}

static bool is_used(const sim_independent *spec, size_t column)
{
    bool used = false;
    for (size_t i = 0; i < spec->intensity_count; i++)
        used |= sim_field_uses(spec->intensities[i].field, column);
    return used;
}

/* A segment starts a new region if it differs from the last in a mark that some intensity uses. */
static bool cut_lines(cutter *self, const sim_marks *marks)
{
    const sim_rows rows = sim_rows_from(&self->spec->support->rows, 0);
    bool *differs = SIM_NEW(bool, rows.count, self->err), ok = differs;
    for (size_t c = marks->properties; ok && c < marks->width; c++)
        for (size_t row = is_used(self->spec, c) ? 1 : rows.count; row < rows.count; row++)
            differs[row] |= !sim_cell_same(sim_marks_cell(marks, c, row - 1, 0),
                                           sim_marks_cell(marks, c, row, 0));
    for (size_t row = 0; ok && row < rows.count; row++)
        ok = ((row > 0 && !differs[row]) || open_region(self->regions, row, self->err)) &&
             add_segment(self, sim_segment_of_row(rows, row));
    free(differs);
    return ok;
}

/* A window for the bounding box. Lines may all lie on one horizontal or vertical, but a window must
 * have some area. */
static sim_window *frame_of(sim_bounds box, sim_error *err)
{
    for (int axis = 0; axis < 2; axis++)
        if (box.lo[axis] == box.hi[axis])
            box.hi[axis] += sim_max(1e-9 * fabs(box.hi[axis]), 1e-9);
    return box.lo[0] < box.hi[0] ? sim_window_box(2, box.lo, box.hi, err) : sim_window_unit(err);
}

static bool cut_support(sim_regions *regions, const sim_independent *spec, const sim_marks *marks,
                        sim_error *err)
{
    if (spec->window && !sim_require_plane(spec->window, err))
        return false;
    cutter self = {regions, spec, {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}, .err = err};
    const bool lines = sim_independent_on_lines(spec), clip = spec->window && (lines || spec->clip);
    const bool ok = (!clip || sim_clipper_init(&self.clipper, spec->window, err)) &&
                    (lines ? cut_lines(&self, marks) : cut_tiles(&self));
    regions->pieces = regions->own.at;
    regions->frame = ok ? frame_of(self.bounds, err) : NULL;
    sim_clipper_free(&self.clipper);
    sim_shape_free(&self.outline);
    sim_pieces_free(&self.inside);
    return regions->frame;
}

static bool take_window(sim_regions *regions, sim_window *window, sim_error *err)
{
    regions->frame = sim_window_retain(window);
    regions->pieces = window->pieces.at;
    return SIM_PUSH(regions->list, ((sim_region){.size = window->pieces.size}), err);
}

bool sim_regions_init(sim_regions *regions, const sim_independent *spec, const sim_marks *marks,
                      sim_error *err)
{
    *regions = (sim_regions){0};
    if (!(spec->support ? cut_support(regions, spec, marks, err)
                        : take_window(regions, spec->window, err)))
        return false;
    const sim_window *frame = regions->frame;
    return !spec->geographic || (sim_require_plane(frame, err) &&
                                 check_on_sphere(&frame->shape, frame->lo, frame->hi, err));
}

void sim_regions_free(sim_regions *regions)
{
    free(regions->list.at);
    free(regions->own.at);
    sim_window_release(regions->frame);
    *regions = (sim_regions){0};
}
