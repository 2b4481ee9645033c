#include "cli/cli.h"
#include "process/poisson/lattice.h"

static sim_lattice lattice;
static double most = 10;

static const cli_option options[] = {
    {"nx", "N", "columns of cells", .number = &lattice.count[0], .range = CLI_COUNT_FROM_1},
    {"ny", "N", "rows of cells; by default as --nx", .number = &lattice.count[1],
     .range = CLI_COUNT_FROM_1},
    {"dx", "WIDTH", "the width of a cell, instead of --nx", .number = &lattice.step[0],
     .range = CLI_POSITIVE},
    {"dy", "HEIGHT", "the height of a cell; by default as --dx", .number = &lattice.step[1],
     .range = CLI_POSITIVE},
    {"nmax", "N", "the points in a crowded cell; default 10", .number = &most,
     .range = CLI_COUNT_FROM_2},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_cell_model(lattice, most, job->window, err);
}

static const cli_tool tool = {
    .name = "rcell",
    .summary = "Simulate the Baddeley-Silverman cell process.",
    .example = "rcell --nx 15 -w unit -f csv",
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
