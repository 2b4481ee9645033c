#include "cli/lattice.h"

static double count = 1;

static const cli_option options[] = {
    {"k", "K", "the points in each cell; default 1", .number = &count, .range = CLI_COUNT},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_stratified_model(cli_lattice, count, job->window, err);
}

static const cli_tool tool = {
    .name = "rstrat",
    .summary = "Place the same number of uniform points in each cell of a lattice.",
    .example = "rstrat --nx 5 --ny 4 --k 3 -w unit -f csv",
    .options = {cli_lattice_options, options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
