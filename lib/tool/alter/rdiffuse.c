#include "process/alter/diffuse.h"
#include "tool/alter/row_field.h"
#include "tool/registry.h"

typedef struct {
    sim_field_text sigma;
    double steps;
} diffuse_values;

#define AT(member) SIM_AT(diffuse_values, member)

static const sim_param params[] = {
    {"sigma", "SIGMA", "the standard deviation on each axis: a field, or a column's name",
     AT(sigma), .operand = true},
    {"steps", "N", "the steps in a path; by default, chosen from SIGMA and the window", AT(steps),
     .range = SIM_COUNT_FROM_1},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const diffuse_values *given = values;
    if (!sim_job_require_points(job, err) || !sim_job_require_window(job, err))
        return NULL;
    const sim_diffusion diffusion = {sim_job_row_field(job, given->sigma, err), given->steps};
    return diffusion.sigma ? sim_diffuse_model(&diffusion, job->input, err) : NULL;
}

const sim_tool sim_rdiffuse_tool = {
    .name = "rdiffuse",
    .summary = "Move each point by Brownian motion, reflected at the boundary.",
    .example = "rthomas 5 0.01 20 -w disc:1 | rdiffuse 0.1 -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(diffuse_values),
    .params = params,
    .build = build,
};
