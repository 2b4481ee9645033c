#include "tool/cluster/parents.h"

#define AT(member) SIM_AT(sim_parent_values, member)

const sim_param sim_kappa_params[] = {
    {"kappa", "KAPPA", "parents per unit area: a field", AT(kappa), .operand = true,
     .unless = "parents"},
    {0},
};

const sim_param sim_parent_params[] = {
    {"kappamax", "MAX", "a bound on KAPPA, where none can be proved", AT(kappamax),
     .range = SIM_POSITIVE},
    {"save-parents", "FILE", "write the parents here, and give each point its parent's row number",
     AT(save), .channel = SIM_PARENTS_CHANNEL},
    {"all-parents", NULL, "also save the parents that have no offspring in the window",
     AT(save_all)},
    {0},
};

bool sim_parent_intensity(const sim_parent_values *given, sim_job *job, sim_intensity *kappa,
                          sim_error *err)
{
    return sim_job_intensity(job, given->kappa, given->kappamax, "kappamax", kappa, err);
}

bool sim_parent_saving(const sim_parent_values *given, sim_saving *saving, sim_error *err)
{
    *saving = !given->save      ? SIM_SAVE_NO_PARENTS
              : given->save_all ? SIM_SAVE_ALL_PARENTS
                                : SIM_SAVE_PARENTS_WITH_OFFSPRING;
    return given->save || !given->save_all ||
           sim_misuse(err, "`all-parents` needs `save-parents` FILE");
}
