#include "cli/family.h"

static cli_field field;
static double limit;
static bool all_parents;

const cli_option cli_kappa_option[] = {
    {"kappa", "KAPPA", "parents per unit area: a field", .field = &field, .operand = true,
     .unless = "parents"},
    {0},
};

const cli_option cli_family_options[] = {
    {"kappamax", "MAX", "a bound on KAPPA, where none can be proved", .number = &limit,
     .range = CLI_POSITIVE},
    {"save-parents", "FILE", "write the parents, and give each point its parent's row there",
     .channel = SIM_PARENTS_CHANNEL},
    {"all-parents", NULL, "save those with no offspring in the window too", .flag = &all_parents},
    {0},
};

bool cli_kappa(cli_job *job, sim_intensity *kappa, sim_error *err)
{
    *kappa = (sim_intensity){.limit = limit, .limit_name = "kappamax"};
    return cli_intensity(job, &field, kappa, err);
}

bool cli_saving(const cli_job *job, sim_saving *saving, sim_error *err)
{
    const bool saves = cli_given(job->session, "save-parents");
    *saving = !saves        ? SIM_SAVE_NO_PARENTS
              : all_parents ? SIM_SAVE_ALL_PARENTS
                            : SIM_SAVE_PARENTS_WITH_OFFSPRING;
    return saves || !all_parents || sim_misuse(err, "--all-parents needs --save-parents FILE");
}
