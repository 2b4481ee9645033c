#include "cli/pixels.h"
#include "field/raster.h"

static cli_field f;

static const cli_option options[] = {
    {"f", "F", "the pixels' values: a number, an expression in x and y, or @image", .field = &f,
     .operand = true},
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

static sim_model *build(cli_job *job, sim_error *err)
{
    size_t size[2];
    if (!cli_pixels(job, job->window, INFINITY, size, err))
        return NULL;
    sim_field *field = cli_compile(job, &f, &job->scope, err);
    picture *self = field ? SIM_NEW(picture, 1, err) : NULL;
    if (!self)
        return NULL;
    field->missing = NAN;
    *self = (picture){
        {.effort = (double)(size[0] * size[1]), .begin = paint}, field, {size[0], size[1]}};
    return sim_model_done(&self->model,
                          sim_record_start(&self->model.head, SIM_IMAGE, 0, job->window, err));
}

static const cli_tool tool = {
    .name = "ppimage",
    .summary = "Evaluate a field at the centres of pixels, and write it as an image.",
    .example = "ppimage '100*exp(-3*x)' -w disc:1 --dim 64 -f asc",
    .kind = CLI_GENERATOR,
    .omits = CLI_RANDOM,
    .options = {options, cli_pixel_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
