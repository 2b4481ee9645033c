#include "field/raster.h"

enum { BATCH = 1024 };

sim_image *sim_raster_new(const sim_window *window, const size_t size[static 2], sim_error *err)
{
    sim_image *image = sim_image_new((double)size[0], (double)size[1], window->lo, window->hi, err);
    if (image && window->kind != SIM_BOX)
        sim_raster_clip(image, window);
    return image;
}

void sim_raster_clip(sim_image *image, const sim_window *window)
{
    double *value = image->value;
    for (size_t row = 0; row < image->size[1]; row++) {
        const double y = sim_image_coordinate(image, 1, (double)row + 0.5);
        for (size_t column = 0; column < image->size[0]; column++, value++)
            if (!sim_window_contains(window, sim_image_coordinate(image, 0, (double)column + 0.5),
                                     y))
                *value = NAN;
    }
}

typedef struct {
    double x[BATCH], y[BATCH];
    double *pixel[BATCH];
    size_t count;
} batch;

/* Evaluates the field at the batch's pixels, and empties it. Returns a count as sim_raster_paint
 * does. */
static size_t paint_batch(batch *self, const sim_field *field, sim_rng *rng)
{
    double value[BATCH];
    const sim_rows rows = {(double *const[]){self->x, self->y}, 2, 0, self->count};
    const size_t gaps = sim_field_draw_numbers(field, rows, rng, value);
    size_t not_finite = 0;
    for (size_t i = 0; i < self->count; i++) {
        not_finite += isfinite(value[i]) == 0;
        *self->pixel[i] = isfinite(value[i]) ? value[i] : (double)NAN;
    }
    self->count = 0;
    return isnan(field->missing) ? not_finite - sim_min_size(gaps, not_finite) : not_finite;
}

size_t sim_raster_paint(sim_image *image, const sim_field *field, sim_rng *rng)
{
    batch pending = {0};
    size_t not_finite = 0;
    double *value = image->value;
    for (size_t row = 0; row < image->size[1]; row++) {
        const double y = sim_image_coordinate(image, 1, (double)row + 0.5);
        for (size_t column = 0; column < image->size[0]; column++, value++) {
            pending.x[pending.count] = sim_image_coordinate(image, 0, (double)column + 0.5);
            pending.y[pending.count] = y;
            pending.pixel[pending.count] = value;
            pending.count += isnan(*value) == 0;
            if (pending.count == BATCH)
                not_finite += paint_batch(&pending, field, rng);
        }
    }
    return not_finite + paint_batch(&pending, field, rng);
}
