/* What rthomas, rmatclust, rcauchy and rvargamma share: all but the kernel. */
#ifndef SIM_CLI_CLUSTER_H
#define SIM_CLI_CLUSTER_H

#include "cli/condition.h"
#include "cli/family.h"
#include "cli/kernel.h"
#include "cli/pixels.h"

extern const cli_option cli_cluster_options[];

/* A tool's tables are cli_kappa_option, its own, and then these. */
#define CLI_CLUSTER_TABLES \
    cli_cluster_options, cli_family_options, cli_condition_options, cli_pixel_options

sim_model *cli_cluster_model(cli_job *job, sim_kernel_kind kind, double scale, sim_error *err);

#endif
