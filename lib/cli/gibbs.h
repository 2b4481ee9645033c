/* What the Gibbs tools share. */
#ifndef SIM_CLI_GIBBS_H
#define SIM_CLI_GIBBS_H

#include "cli/cli.h"
#include "process/gibbs/perfect.h"

/* A perfect sampler's tables are these two, with its own between them. */
extern const cli_option cli_beta_option[], cli_perfect_options[];

sim_model *cli_perfect_model(cli_job *job, sim_pairwise pair, sim_error *err);

/* Reads none, inf, a distance, area=F, length=F or @window. The caller releases how->window. */
bool cli_expansion(const char *text, sim_expansion *how, sim_error *err);

#endif
