/* What the tools with a fixed count share: --n-cond, --w-cond and --giveup. */
#ifndef SIM_CLI_CONDITION_H
#define SIM_CLI_CONDITION_H

#include "cli/cli.h"
#include "process/conditioning.h"

extern const cli_option cli_condition_options[];

bool cli_condition(const cli_job *job, sim_condition *condition, sim_error *err);

#endif
