/* A built-in kernel is summed by shot.c. A formula is evaluated for every parent at every pixel. */
#include "process/cluster/intensity.h"

#include "field/raster.h"
#include "process/cluster/shot.h"

enum { BATCH = 512 };

typedef struct {
    sim_model model;
    sim_cluster_field field;
    sim_image *mu;
} cluster_field;

/* Adds the formula, centred on `at`, to up to BATCH pixels of a row, from column `first` on. */
static bool add_to_row(const sim_field *formula, sim_point at, sim_image *image, size_t row,
                       size_t first, sim_error *err)
{
    double x[BATCH], y[BATCH], r[BATCH], value[BATCH];
    double *pixel = image->value + row * image->size[0] + first;
    const size_t count = sim_min_size(BATCH, image->size[0] - first);
    const double dy = sim_image_coordinate(image, 1, (double)row + 0.5) - at.y;
    for (size_t i = 0; i < count; i++) {
        x[i] = sim_image_coordinate(image, 0, (double)(first + i) + 0.5) - at.x;
        y[i] = dy;
        r[i] = sqrt(x[i] * x[i] + dy * dy);
    }
    sim_field_evaluate(formula, (sim_rows){(double *const[]){x, y, r}, 3, 0, count}, value);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(value[i]) && !isnan(pixel[i]))
            return sim_field_refuse(formula, value[i], (const double[]){x[i], y[i]}, 2,
                                    "but must be finite", err);
        pixel[i] += value[i];
    }
    return true;
}

/* Nothing is known of a formula's reach or smoothness, so every point meets every pixel. */
static bool add_formula(const cluster_field *self, const sim_shots *shots, sim_image *image,
                        sim_error *err)
{
    for (size_t row = 0; row < image->size[1]; row++) {
        sim_progress(err, "%zu of %zu rows of pixels", row, image->size[1]);
        for (size_t first = 0; first < image->size[0]; first += BATCH)
            for (size_t i = 0; i < shots->size; i++)
                if (!add_to_row(self->field.formula, shots->at[i].at, image, row, first, err))
                    return false;
    }
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        image->value[i] *= self->mu->value[i];
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const cluster_field *self = (const cluster_field *)model;
    const sim_window *window = model->head.window;
    const sim_shot centre = {
        {(window->lo[0] + window->hi[0]) / 2, (window->lo[1] + window->hi[1]) / 2}, 1};
    sim_shots shots = {0};
    sim_image **image = &draw->result.image;
    bool ok = draw->input->type == SIM_WINDOW
                  ? SIM_PUSH(shots, centre, err)
                  : sim_shots_add(&shots, sim_rows_from(&draw->input->rows, 0), err);
    if (self->field.formula)
        ok = ok && (*image = sim_raster_new(window, self->field.pixels, err)) &&
             add_formula(self, &shots, *image, err);
    else
        ok = ok && (*image = sim_shot_noise(&self->field.kernel, &shots, self->mu, err));
    free(shots.at);
    return ok;
}

/* The majorant is made only to check that mu is a valid intensity. */
static bool prepare(sim_model *model, sim_error *err)
{
    cluster_field *self = (cluster_field *)model;
    sim_majorant majorant;
    const bool ok = sim_majorant_init(&majorant, self->field.mu, model->head.window, err) &&
                    (self->mu = sim_shot_factor(self->field.mu.field, model->head.window,
                                                self->field.pixels, err));
    sim_majorant_free(&majorant);
    if (ok && !self->field.formula)
        sim_shot_check_pixels(&self->field.kernel, self->mu, err);
    return ok;
}

static void destroy(sim_model *model)
{
    free(((cluster_field *)model)->mu);
}

sim_model *sim_cluster_field_model(const sim_cluster_field *field, sim_window *window,
                                   sim_error *err)
{
    cluster_field *self = sim_require_plane(window, err) ? SIM_NEW(cluster_field, 1, err) : NULL;
    if (!self)
        return NULL;
    self->model = (sim_model){
        .uses = SIM_USES_RECORD, .prepare = prepare, .begin = begin, .destroy = destroy};
    self->model.effort = (double)(field->pixels[0] * field->pixels[1]);
    self->field = *field;
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_IMAGE, 0, window, err));
}
