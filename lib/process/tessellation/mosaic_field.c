/* Images of random values: one for each tile, or one for each pixel. A tile is filled by scan
 * lines: row by row, between the places where its edges cross the row's centre line. */
#include "field/raster.h"
#include "process/tessellation/mosaic.h"

typedef struct {
    sim_model model;
    const sim_field *value;
    size_t size[2];
} image_model;

typedef struct {
    size_t row;
    double x; /* in pixels, with 0 at the centre of the first */
} crossing;

typedef SIM_VECTOR(crossing) crossings;

/* A pixel's centre counts as inside a tile if it is within this many pixels of the boundary. */
#define MARGIN 1e-9

static sim_point in_pixels(const sim_image *image, sim_point p)
{
    return (sim_point){(p.x - image->lo[0]) / sim_image_step(image, 0) - 0.5,
                       (p.y - image->lo[1]) / sim_image_step(image, 1) - 0.5};
}

/* The first pixel whose centre is at or after the place, or the number of pixels. */
static size_t pixel_from(const sim_image *image, int axis, double place)
{
    return (size_t)-sim_floor(-sim_clamp(place, 0, (double)image->size[axis]));
}

static void paint_span(sim_image *image, size_t row, double from, double to, double value)
{
    const size_t end = pixel_from(image, 0, sim_max(from, to) + MARGIN);
    for (size_t column = pixel_from(image, 0, sim_min(from, to) - MARGIN); column < end; column++)
        image->value[row * image->size[0] + column] = value;
}

/* Lists where the edge from a to b crosses the rows' centre lines. An edge is taken from its lower
 * end, so the tiles on both sides agree on it. Leaving out its upper end makes each ring cross each
 * row an even number of times. */
static bool cross_rows(const sim_image *image, sim_point a, sim_point b, crossings *out,
                       sim_error *err)
{
    const sim_point low = a.y < b.y ? a : b, high = a.y < b.y ? b : a;
    const size_t end = pixel_from(image, 1, high.y);
    for (size_t row = pixel_from(image, 1, low.y); row < end; row++) {
        const double share = ((double)row - low.y) / (high.y - low.y);
        if (!SIM_PUSH(*out, ((crossing){row, low.x + share * (high.x - low.x)}), err))
            return false;
    }
    return true;
}

/* Paints what the crossings miss: the end b of an edge, or the whole edge, if it lies on a row's
 * centre line. */
static void paint_touch(sim_image *image, sim_point a, sim_point b, double value)
{
    const size_t row = pixel_from(image, 1, b.y - MARGIN);
    if (row < pixel_from(image, 1, b.y + MARGIN))
        paint_span(image, row, fabs(a.y - b.y) <= MARGIN ? a.x : b.x, b.x, value);
}

static int compare_crossings(const void *left, const void *right)
{
    const crossing *a = left, *b = right;
    return a->row != b->row ? (a->row > b->row) - (a->row < b->row) : (a->x > b->x) - (a->x < b->x);
}

static bool paint_tile(sim_image *image, const sim_shape *tile, double value, crossings *scratch,
                       sim_error *err)
{
    scratch->size = 0;
    for (size_t r = 0; r < tile->rings.size; r++) {
        const sim_point *v = tile->vertices.at + tile->rings.at[r].first;
        for (size_t i = 0, count = tile->rings.at[r].size, j = count - 1; i < count; j = i++) {
            const sim_point a = in_pixels(image, v[j]), b = in_pixels(image, v[i]);
            paint_touch(image, a, b, value);
            if (!cross_rows(image, a, b, scratch, err))
                return false;
        }
    }
    if (scratch->size > 0)
        qsort(scratch->at, scratch->size, sizeof *scratch->at, compare_crossings);
    for (size_t i = 0; i < scratch->size; i += 2)
        paint_span(image, scratch->at[i].row, scratch->at[i].x, scratch->at[i + 1].x, value);
    return true;
}

static void warn_not_finite(const sim_field *field, size_t count, const char *thing, sim_error *err)
{
    if (count > 0)
        sim_warn(err, "%s is not a finite number in %zu %s%s, which %s missing", field->name, count,
                 thing, count > 1 ? "s" : "", count > 1 ? "are" : "is");
}

/* Where tiles meet or overlap, the first wins. */
static bool paint_tiles(const image_model *self, const sim_record *input, sim_rng *rng,
                        sim_image *image, sim_error *err)
{
    double *values = SIM_NEW(double, input->tiles.size, err);
    if (!values)
        return false;
    sim_field_draw_numbers(self->value, sim_rows_from(&input->rows, 0), rng, values);
    crossings scratch = {0};
    size_t not_finite = 0;
    bool ok = true;
    for (size_t i = input->tiles.size; ok && i-- > 0;) {
        const double value = isfinite(values[i]) ? values[i] : (double)NAN;
        not_finite += isnan(value) ? 1 : 0;
        ok = paint_tile(image, &input->tiles.at[i], value, &scratch, err);
    }
    warn_not_finite(self->value, not_finite, "tile", err);
    free(scratch.at);
    free(values);
    return ok;
}

static bool begin_mosaic(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const image_model *self = (const image_model *)model;
    const sim_window *window = model->head.window;
    sim_image *image = draw->result.image =
        sim_image_new((double)self->size[0], (double)self->size[1], window->lo, window->hi, err);
    if (!image)
        return false;
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        image->value[i] = NAN;
    sim_rng rng = sim_draw_stream(draw);
    if (!paint_tiles(self, draw->input, &rng, image, err))
        return false;
    if (window->kind != SIM_BOX)
        sim_raster_clip(image, window);
    return true;
}

static bool begin_noise(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const image_model *self = (const image_model *)model;
    sim_image *image = draw->result.image = sim_raster_new(model->head.window, self->size, err);
    sim_rng rng = sim_draw_stream(draw);
    if (image)
        warn_not_finite(self->value, sim_raster_paint(image, self->value, &rng), "pixel", err);
    return image;
}

static sim_model *new_image_model(sim_model how, const sim_field *value,
                                  const size_t size[static 2], sim_window *window, sim_error *err)
{
    image_model *self = SIM_NEW(image_model, 1, err);
    if (!self)
        return NULL;
    *self = (image_model){how, value, {size[0], size[1]}};
    self->model.effort = (double)(size[0] * size[1]);
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_IMAGE, 0, window, err));
}

sim_model *sim_mosaic_field_model(const sim_field *value, const size_t size[static 2],
                                  sim_window *window, sim_error *err)
{
    return new_image_model((sim_model){.uses = SIM_USES_RECORD, .begin = begin_mosaic}, value, size,
                           window, err);
}

sim_model *sim_noise_model(const sim_field *value, const size_t size[static 2], sim_window *window,
                           sim_error *err)
{
    return new_image_model((sim_model){.begin = begin_noise}, value, size, window, err);
}
