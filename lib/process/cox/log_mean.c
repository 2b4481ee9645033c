/* The mean of the log intensity, on pixels. It is evaluated at a pixel's centre. But a pixel whose
 * centre is outside may still hold some of the window, and the points must not thin out there, so
 * it is evaluated at a place that is inside. */
#include "process/cox/log_mean.h"

#include "field/raster.h"

enum { BATCH = 512 };

typedef struct {
    const sim_field *field;
    const sim_window *window;
    sim_image *image;
    double x[BATCH], y[BATCH];
    double *pixel[BATCH];
    size_t count, missing;
    sim_error *err;
} painter;

static bool flush(painter *self)
{
    double value[BATCH];
    const sim_rows rows = {(double *const[]){self->x, self->y}, 2, 0, self->count};
    self->missing += sim_field_evaluate(self->field, rows, value);
    self->count = 0;
    for (size_t i = 0; i < rows.count; i++)
        if (!((*self->pixel[i] = value[i]) < INFINITY))
            return sim_field_refuse(self->field, value[i], (const double[]){self->x[i], self->y[i]},
                                    2, "but must be finite", self->err);
    return true;
}

/* Queues a pixel to take the mean's value at (x, y). Until then it holds 0, which marks it as
 * done. */
static bool paint(painter *self, double *pixel, double x, double y)
{
    *pixel = 0;
    self->x[self->count] = x;
    self->y[self->count] = y;
    self->pixel[self->count++] = pixel;
    return self->count < BATCH || flush(self);
}

static double centre(const sim_image *image, int axis, size_t pixel)
{
    return sim_image_coordinate(image, axis, (double)pixel + 0.5);
}

static bool paint_centres(painter *self)
{
    const sim_image *image = self->image;
    double *pixel = self->image->value;
    for (size_t row = 0; row < image->size[1]; row++)
        for (size_t column = 0; column < image->size[0]; column++, pixel++)
            if (!isnan(*pixel) &&
                !paint(self, pixel, centre(image, 0, column), centre(image, 1, row)))
                return false;
    return flush(self);
}

/* The place in the window near x, on the band's middle line. A disc's pieces overhang it a
 * little. */
static sim_point place_in(const sim_window *window, const sim_trapezoid *band, double x)
{
    const sim_trapezoid line = sim_trapezoid_band(band, 0.5, 1);
    sim_point p = {sim_clamp(x, line.x + 1e-3 * line.bottom, line.x + 0.999 * line.bottom), line.y};
    if (window->kind == SIM_DISC) {
        const double dx = p.x - window->centre.x, dy = p.y - window->centre.y;
        const double shrink = sim_min(0.99999 * window->radius / hypot(dx, dy), 1);
        p = (sim_point){window->centre.x + shrink * dx, window->centre.y + shrink * dy};
    }
    return p;
}

static bool paint_band(painter *self, const sim_trapezoid *band, size_t row)
{
    sim_image *image = self->image;
    double lo[2], hi[2];
    sim_trapezoid_bounds(band, lo, hi);
    const size_t last = sim_image_bin(image, 0, hi[0] - self->window->slack);
    for (size_t column = sim_image_bin(image, 0, lo[0] + self->window->slack); column <= last;
         column++) {
        double *pixel = &image->value[row * image->size[0] + column];
        if (!isnan(*pixel))
            continue;
        const sim_point p = place_in(self->window, band, centre(image, 0, column));
        if (!paint(self, pixel, p.x, p.y))
            return false;
    }
    return true;
}

static bool paint_piece(painter *self, const sim_trapezoid *piece)
{
    const sim_image *image = self->image;
    const size_t last = sim_image_bin(image, 1, piece->y + piece->height);
    for (size_t row = sim_image_bin(image, 1, piece->y); row <= last; row++) {
        const double from = sim_max(sim_image_coordinate(image, 1, (double)row) - piece->y, 0);
        const double to =
            sim_min(sim_image_coordinate(image, 1, (double)row + 1) - piece->y, piece->height);
        if (to - from <= self->window->slack)
            continue;
        const sim_trapezoid band =
            sim_trapezoid_band(piece, from / piece->height, to / piece->height);
        if (!paint_band(self, &band, row))
            return false;
    }
    return true;
}

sim_image *sim_log_mean(sim_field *mean, const sim_window *window, const size_t size[static 2],
                        sim_error *err)
{
    mean->missing = -INFINITY;
    painter self = {mean, window, sim_raster_new(window, size, err), .err = err};
    bool ok = self.image && paint_centres(&self);
    if (ok && self.missing > 0)
        sim_warn(err, "%s has missing pixels in the window, and there are no points there",
                 mean->name);
    for (size_t i = 0; ok && window->kind != SIM_BOX && i < window->pieces.size; i++)
        ok = paint_piece(&self, &window->pieces.at[i]);
    if (!ok || !flush(&self)) {
        free(self.image);
        return NULL;
    }
    return self.image;
}
