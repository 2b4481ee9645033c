#include "process/tessellation/mosaic.h"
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

/* It is the image of rnoise, from a field that draws nothing. */
static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const image_values *given = values;
    size_t size[2];
    if (!sim_choose_pixels(job, given->dim, job->window, INFINITY, size, err))
        return NULL;
    sim_field *field = sim_job_field(job, given->f, &job->scope, err);
    if (!field)
        return NULL;
    field->missing = NAN;
    return sim_noise_model(field, size, job->window, err);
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
