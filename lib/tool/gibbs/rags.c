#include "process/gibbs/alternate.h"
#include "tool/gibbs/model.h"
#include "tool/registry.h"

typedef struct {
    sim_gibbs_values gibbs;
    sim_alternate sampler;
} alternate_values;

#define AT(member) SIM_AT(alternate_values, member)

static const sim_param params[] = {
    {SIM_NEST(alternate_values, gibbs, sim_gibbs_params)},
    {"ncycles", "N", "redraw every type so many times; if not given, more until settled",
     AT(sampler.cycles), .preset = "100", .range = SIM_COUNT_FROM_1},
    {"periodic", NULL, "join the rectangle's opposite edges", AT(sampler.periodic)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const alternate_values *given = values;
    const sim_gibbs *gibbs = sim_job_gibbs(&given->gibbs, job, err);
    sim_alternate sampler = given->sampler;
    sampler.settle = !sim_given(job->call, "ncycles");
    return gibbs ? sim_alternate_model(gibbs, sampler, job->window, err) : NULL;
}

const sim_tool sim_rags_tool = {
    .name = "rags",
    .summary = "Simulate area interaction, or a hard core between types, by Gibbs sampling.",
    .example = "rags 'areaint(beta=100,eta=2,r=0.07)' -w unit -f csv",
    .size = sizeof(alternate_values),
    .params = params,
    .configure = sim_gibbs_configure,
    .build = build,
};
