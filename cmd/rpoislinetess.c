#include "cli/cli.h"
#include "process/tessellation/lines.h"

static double lambda;

static const cli_option options[] = {
    {"lambda", "LAMBDA", "lines that meet a convex region, per unit of its perimeter",
     .number = &lambda, .range = CLI_NOT_NEGATIVE, .operand = true},
    {"save-lines", "FILE", "write the lines here, as segments", .channel = SIM_LINES_CHANNEL,
     .incidental = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_line_tessellation_model(lambda, cli_given(job->session, "save-lines"), job->window,
                                       err);
}

static const cli_tool tool = {
    .name = "rpoislinetess",
    .summary = "Cut the window into tiles with a Poisson line process.",
    .example = "rpoislinetess 3 -w unit -f geojson",
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
