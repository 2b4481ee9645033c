/* A Gaussian random field as an image: a draw of mean 0 from gaussian.h, plus the mean. */
#include "field/raster.h"
#include "process/cox/gaussian.h"
#include "process/cox/lgcp.h"

typedef struct {
    sim_model model;
    sim_gaussian field;
    const sim_field *mean_field;
    sim_image *mean; /* NULL if the mean is constant and the window a rectangle */
    double constant_mean;
} random_field;

static bool prepare(sim_model *model, sim_error *err)
{
    random_field *self = (random_field *)model;
    if (!(sim_field_constant(self->mean_field, &self->constant_mean) &&
          isfinite(self->constant_mean) && model->head.window->kind == SIM_BOX)) {
        if (!(self->mean = sim_raster_new(model->head.window, self->field.size, err)))
            return false;
        const size_t non_finite = sim_raster_paint(self->mean, self->mean_field, NULL);
        if (non_finite > 0)
            return sim_fail(err, "%s is not a finite number in %zu pixel%s", self->mean_field->name,
                            non_finite, non_finite > 1 ? "s" : "");
    }
    return sim_gaussian_prepare(&self->field, err);
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const random_field *self = (const random_field *)model;
    sim_image *image = draw->result.image =
        sim_gaussian_draw(&self->field, draw->key, draw->threads, err);
    for (size_t i = 0; image && i < sim_image_pixels(image); i++)
        image->value[i] += self->mean ? self->mean->value[i] : self->constant_mean;
    return image;
}

static void destroy(sim_model *model)
{
    sim_gaussian_free(&((random_field *)model)->field);
    free(((random_field *)model)->mean);
}

sim_model *sim_grf_model(const sim_grf *grf, sim_window *window, sim_error *err)
{
    random_field *self = sim_require_plane(window, err) ? SIM_NEW(random_field, 1, err) : NULL;
    if (!self)
        return NULL;
    self->model = (sim_model){.prepare = prepare, .begin = begin, .destroy = destroy};
    grf->mean->missing = NAN;
    self->mean_field = grf->mean;
    const bool ok = sim_record_start(&self->model.head, SIM_IMAGE, 0, window, err) &&
                    sim_gaussian_init(&self->field, &grf->covariance, window, grf->pixels, err);
    self->model.effort = sim_gaussian_effort(&self->field);
    return sim_model_done(&self->model, ok);
}
