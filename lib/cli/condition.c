#include "cli/condition.h"

static sim_condition given = {.count = NAN};

const cli_option cli_condition_options[] = {
    {"n-cond", "N", "condition on exactly this many points", .number = &given.count,
     .range = CLI_COUNT},
    {"w-cond", "SPEC", "the region that holds them; default the whole window",
     .window = &given.region},
    {"giveup", "N", "fail after this many trials for one replicate", .number = &given.giveup,
     .range = CLI_COUNT_FROM_1},
    {0},
};

bool cli_condition(const cli_job *job, sim_condition *condition, sim_error *err)
{
    *condition = given;
    if (!sim_condition_applies(condition) && cli_given(job->session, "w-cond,giveup"))
        return sim_misuse(err, "--%s needs --n-cond", given.region ? "w-cond" : "giveup");
    return !given.region || sim_require_plane(given.region, err) ||
           sim_fail_within(err, "--w-cond");
}
