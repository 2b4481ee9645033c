/* The options of the tools that fill a lattice of cells. */
#ifndef SIM_CLI_LATTICE_H
#define SIM_CLI_LATTICE_H

#include "cli/cli.h"
#include "process/poisson/lattice.h"

extern sim_lattice cli_lattice;
extern const cli_option cli_lattice_options[];

#endif
