#include "cli/pixels.h"
#include "process/tessellation/mosaic.h"

static cli_field value = {.text = "runif()"};

static const cli_option options[] = {
    {"value", "EXPR", "drawn once for each pixel; default runif()", .field = &value,
     .operand = true, .optional = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    size_t size[2];
    job->scope.random = true;
    sim_field *field = cli_pixels(job, job->window, INFINITY, size, err)
                           ? cli_compile(job, &value, &job->scope, err)
                           : NULL;
    if (!field)
        return NULL;
    field->missing = NAN;
    return sim_noise_model(field, size, job->window, err);
}

static const cli_tool tool = {
    .name = "rnoise",
    .summary = "Make an image of independent random values.",
    .example = "rnoise --value 'rnorm(2,1)' --dim 32 -w unit -f asc",
    .options = {options, cli_pixel_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
