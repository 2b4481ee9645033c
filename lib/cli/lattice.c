#include "cli/lattice.h"

sim_lattice cli_lattice;

const cli_option cli_lattice_options[] = {
    {"nx", "N", "columns of cells", .number = &cli_lattice.count[0], .range = CLI_COUNT_FROM_1},
    {"ny", "N", "rows of cells; by default as --nx", .number = &cli_lattice.count[1],
     .range = CLI_COUNT_FROM_1},
    {"dx", "WIDTH", "the width of a cell, instead of --nx", .number = &cli_lattice.step[0],
     .range = CLI_POSITIVE},
    {"dy", "HEIGHT", "the height of a cell; by default as --dx", .number = &cli_lattice.step[1],
     .range = CLI_POSITIVE},
    {0},
};
