#include "field/raster.h"
#include "tool/pixels.h"
#include "tool/registry.h"

typedef struct {
    sim_field_text f;
    sim_number_list dim;
} image_values;

static const sim_param params[] = {
    {"f", "F", "the pixels' values: a number, an expression in x and y, or @image",
     SIM_AT(image_values, f), .operand = true},
    {SIM_NEST(image_values, dim, sim_dim_params)},
    {0},
};

typedef struct {
    sim_model model;
    const sim_field *field;
    size_t size[2];
} picture;

static bool paint(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const picture *self = (const picture *)model;
    sim_image *image = draw->result.image = sim_raster_new(model->head.window, self->size, err);
    const size_t odd = image ? sim_raster_paint(image, self->field, NULL) : 0;
    if (odd > 0)
        sim_warn(err, "f is not a finite number in %zu pixel%s, which %s missing", odd,
                 odd > 1 ? "s" : "", odd > 1 ? "are" : "is");
    return image;
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const image_values *given = values;
    size_t size[2];
    if (!sim_choose_pixels(job, given->dim, job->window, INFINITY, size, err))
        return NULL;
    sim_field *field = sim_job_field(job, given->f, &job->scope, err);
    picture *self = field ? SIM_NEW(picture, 1, err) : NULL;
    if (!self)
        return NULL;
    field->missing = NAN;
    *self = (picture){
        {.effort = (double)(size[0] * size[1]), .begin = paint}, field, {size[0], size[1]}};
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_IMAGE, 0, job->window, err));
}

const sim_tool sim_ppimage_tool = {
    .name = "ppimage",
    .summary = "Make an image from an expression or other images, at the centres of its pixels.",
    .example = "ppimage '100*exp(-3*x)' -w disc:1 --dim 64 -f asc",
    .omits = SIM_RANDOMNESS,
    .size = sizeof(image_values),
    .params = params,
    .build = build,
};
