/* What every tool with Poisson parents shares. */
#ifndef SIM_CLI_FAMILY_H
#define SIM_CLI_FAMILY_H

#include "cli/cli.h"
#include "process/cluster/family.h"

/* The operand KAPPA, which comes first; and --kappamax, --save-parents and --all-parents. */
extern const cli_option cli_kappa_option[], cli_family_options[];

bool cli_kappa(cli_job *job, sim_intensity *kappa, sim_error *err);
bool cli_saving(const cli_job *job, sim_saving *saving, sim_error *err);

#endif
