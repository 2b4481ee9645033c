#include "process/alter/resample.h"
#include "tool/job.h"
#include "tool/registry.h"

#define AT(member) SIM_AT(sim_quadrats, member)

static const sim_param params[] = {
    {"nx", "NX", "quadrats across", AT(count[0]), .range = SIM_COUNT_FROM_1, .operand = true},
    {"ny", "NY", "quadrats up; by default, NX", AT(count[1]), .range = SIM_COUNT_FROM_1},
    {"replace", NULL, "draw quadrats with replacement, instead of permuting them", AT(replace)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    if (!sim_job_require_points(job, err) || !sim_job_require_window(job, err))
        return NULL;
    sim_quadrats quadrats = *(const sim_quadrats *)values;
    if (!sim_given(job->call, "ny"))
        quadrats.count[1] = quadrats.count[0];
    const sim_record *pattern = sim_job_pattern(job, err);
    return pattern ? sim_resample_model(quadrats, pattern, err) : NULL;
}

const sim_tool sim_quadratresample_tool = {
    .name = "quadratresample",
    .summary = "Cut a rectangle into quadrats, and fill each from one chosen at random.",
    .example = "rthomas 10 0.05 8 -w unit | quadratresample --nx 4 --replace -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(sim_quadrats),
    .params = params,
    .build = build,
};
