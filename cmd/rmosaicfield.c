#include "cli/pixels.h"
#include "process/tessellation/mosaic.h"

static cli_field value = {.text = "sample(0:1)"};

static const cli_option options[] = {
    {"value", "EXPR", "drawn once for each tile; default sample(0:1)", .field = &value,
     .operand = true, .optional = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    size_t size[2];
    if (!cli_require_type(job, SIM_TESSELLATION, SIM_TESSELLATION, err) ||
        !cli_require_window(job, err) || !cli_pixels(job, job->window, INFINITY, size, err))
        return NULL;
    job->scope.random = true;
    const sim_field *field = cli_compile(job, &value, &job->scope, err);
    return field ? sim_mosaic_field_model(field, size, job->window, err) : NULL;
}

static const cli_tool tool = {
    .name = "rmosaicfield",
    .summary = "Give each tile of a tessellation a random value, and write them as an image.",
    .example = "rpoislinetess 5 -w unit | rmosaicfield --value 'rnorm(10,2)' --dim 64 -f asc",
    .kind = CLI_FILTER,
    .options = {options, cli_pixel_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
