#include "process/cluster/neyman.h"
#include "tool/cluster/parents.h"
#include "tool/registry.h"

typedef struct {
    sim_parent_values parents;
    double r, p2;
} pair_values;

#define AT(member) SIM_AT(pair_values, member)

static const sim_param params[] = {
    {SIM_NEST(pair_values, parents, sim_kappa_params)},
    {"r", "R", "the distance between the points of a pair", AT(r), .range = SIM_NOT_NEGATIVE,
     .operand = true},
    {"p2", "P2", "the probability that a cluster is a pair", AT(p2), .range = SIM_PROBABILITY,
     .operand = true},
    {SIM_NEST(pair_values, parents, sim_parent_params)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const pair_values *given = values;
    sim_intensity kappa;
    sim_saving saving;
    if (!sim_parent_intensity(&given->parents, job, &kappa, err) ||
        !sim_parent_saving(&given->parents, &saving, err))
        return NULL;
    return sim_gauss_poisson_model(kappa, given->r, given->p2, saving, job->window, err);
}

const sim_tool sim_rgausspoisson_tool = {
    .name = "rgausspoisson",
    .summary = "Simulate a Gauss-Poisson process, of single points and pairs.",
    .example = "rgausspoisson 30 0.07 0.5 -w unit -f csv",
    .size = sizeof(pair_values),
    .params = params,
    .build = build,
};
