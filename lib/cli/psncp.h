/* The parameters of rpsncp, which has a list for each. */
#ifndef SIM_CLI_PSNCP_H
#define SIM_CLI_PSNCP_H

#include "cli/cli.h"

extern const cli_option cli_psncp_options[];

sim_model *cli_psncp_model(cli_job *job, sim_error *err);

#endif
