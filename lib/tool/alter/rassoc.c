#include "process/alter/associate.h"
#include "tool/job.h"
#include "tool/registry.h"

#define AT(member) SIM_AT(sim_association, member)

static const sim_param params[] = {
    {"type", "I|C|U|G", "how a new point lies about its reference point", AT(type),
     .operand = true},
    {"n", "N", "the number of new points", AT(count), .range = SIM_COUNT_FROM_0, .operand = true},
    {"par", "PAR", "I: a probability; C and U: a radius; G: a standard deviation", AT(parameter),
     .range = SIM_NOT_NEGATIVE, .operand = true},
    {"with-reference", NULL, "write the reference points too, and a column type",
     AT(with_reference)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const sim_association *association = values;
    const sim_record *reference =
        sim_job_require_points(job, err) ? sim_job_pattern(job, err) : NULL;
    return reference ? sim_associate_model(*association, reference, err) : NULL;
}

const sim_tool sim_rassoc_tool = {
    .name = "rassoc",
    .summary = "Scatter new points about the points of a reference pattern.",
    .example = "rpoispp 20 -w unit | rassoc G 100 0.02 --with-reference -f csv",
    .kind = SIM_FILTER,
    .size = sizeof(sim_association),
    .params = params,
    .build = build,
};
