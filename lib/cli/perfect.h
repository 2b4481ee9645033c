/* What the perfect samplers share. */
#ifndef SIM_CLI_PERFECT_H
#define SIM_CLI_PERFECT_H

#include "cli/cli.h"

/* A tool's tables are these two, with its own between them. */
extern const cli_option cli_beta_option[], cli_perfect_options[];

/* `values` are the interaction's parameters after beta, in its own order. */
sim_model *cli_perfect_model(cli_job *job, const char *cif, const double *values, sim_error *err);

#endif
