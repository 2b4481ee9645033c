/* What rmaterni and rmaternii share. */
#ifndef SIM_CLI_MATERN_H
#define SIM_CLI_MATERN_H

#include "cli/cli.h"

extern const cli_option cli_matern_options[];

sim_model *cli_matern_i(cli_job *job, sim_error *err);
sim_model *cli_matern_ii(cli_job *job, sim_error *err);

#endif
