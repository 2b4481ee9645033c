#include "cli/lattice.h"

static double most = 10;

static const cli_option options[] = {
    {"nmax", "N", "the points in a crowded cell; default 10", .number = &most,
     .range = CLI_COUNT_FROM_2},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_cell_model(cli_lattice, most, job->window, err);
}

static const cli_tool tool = {
    .name = "rcell",
    .summary = "Simulate the Baddeley-Silverman cell process.",
    .example = "rcell --nx 15 -w unit -f csv",
    .options = {cli_lattice_options, options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
