/* What rlgcp and rgrf share: a Gaussian field's model and pixels. */
#ifndef SIM_CLI_COVARIANCE_H
#define SIM_CLI_COVARIANCE_H

#include "cli/pixels.h"
#include "process/cox/lgcp.h"

/* The operand MODEL, which comes first, and its parameters. */
extern const cli_option cli_model_option[], cli_covariance_options[];

bool cli_grf(cli_job *job, const cli_field *mean, sim_grf *grf, sim_error *err);

#endif
