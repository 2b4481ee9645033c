/* What the tools that can fix their count share: `n-cond`, `w-cond` and `giveup`. */
#ifndef SIM_TOOL_CONDITION_H
#define SIM_TOOL_CONDITION_H

#include "process/conditioning.h"
#include "tool/job.h"

/* The table of a sim_condition. */
extern const sim_param sim_condition_params[];

bool sim_condition_check(const sim_condition *condition, const sim_call *call, sim_error *err);

#endif
