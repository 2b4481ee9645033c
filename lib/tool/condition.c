#include "tool/condition.h"

#define AT(member) SIM_AT(sim_condition, member)

const sim_param sim_condition_params[] = {
    {"n-cond", "N", "condition on exactly this many points", AT(count), .absent = NAN,
     .range = SIM_COUNT_FROM_0},
    {"w-cond", "SPEC", "the region that must hold those points; by default, the whole window",
     AT(region)},
    {"giveup", "N", "fail after this many trials for one replicate", AT(giveup),
     .range = SIM_COUNT_FROM_1},
    {0},
};

bool sim_condition_check(const sim_condition *condition, const sim_call *call, sim_error *err)
{
    const sim_argument *idle =
        sim_condition_applies(condition) ? NULL : sim_given(call, "w-cond,giveup");
    return !idle || sim_misuse(err, "`%s` needs `n-cond`", idle->param->name);
}
