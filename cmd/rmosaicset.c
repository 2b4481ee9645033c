#include "cli/cli.h"
#include "process/tessellation/mosaic.h"

static cli_field p = {.text = "0.5"};

static const cli_option options[] = {
    {"p", "P", "a tile's chance, which may use its properties; default 0.5", .field = &p,
     .operand = true, .optional = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    const sim_field *field = cli_require_type(job, SIM_TESSELLATION, SIM_TESSELLATION, err)
                                 ? cli_compile(job, &p, &job->scope, err)
                                 : NULL;
    return field ? sim_mosaic_set_model(field, err) : NULL;
}

static const cli_tool tool = {
    .name = "rmosaicset",
    .summary = "Choose tiles of a tessellation at random, and write their union as a window.",
    .example = "rpoislinetess 5 -w unit | rmosaicset --p 0.3 -f geojson",
    .kind = CLI_FILTER,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
