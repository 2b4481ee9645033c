#include "process/alter/thin.h"
#include "tool/alter/row_field.h"
#include "tool/registry.h"

typedef struct {
    sim_field_text p;
} thin_values;

static const sim_param params[] = {
    {"p", "P", "the probability of keeping a row: a field, or a column's name",
     SIM_AT(thin_values, p), .operand = true},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const thin_values *given = values;
    const sim_field *p = sim_job_row_field(job, given->p, err);
    return p ? sim_thin_model(p, job->input, err) : NULL;
}

const sim_tool sim_rthin_tool = {
    .name = "rthin",
    .summary = "Keep each point or segment at random, independently of the others.",
    .example = "rpoispp 200 -w unit | rthin 'exp(-3*x)' -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(thin_values),
    .params = params,
    .build = build,
};
