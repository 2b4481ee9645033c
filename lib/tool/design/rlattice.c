#include "process/design/design.h"
#include "tool/job.h"
#include "tool/registry.h"

#define AT(member) SIM_AT(sim_sampling_design, member)

static const sim_param params[] = {
    {"design", "DESIGN", "square, hexagonal, halton or sobol", AT(type),
     .models = "square|hexagonal|halton|sobol", .operand = true},
    {"spacing", "S", "the distance between neighbours", AT(spacing), .absent = NAN,
     .range = SIM_POSITIVE, .excludes = "n"},
    {"n", "N", "the mean number of points, instead of --spacing", AT(n), .absent = NAN,
     .range = SIM_NOT_NEGATIVE},
    {"angle", "DEGREES", "turn the design anticlockwise", AT(angle), .preset = "0"},
    {"fixed", NULL, "use no random offset or scrambling", AT(fixed)},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const sim_sampling_design *design = values;
    job->draws_nothing = design->fixed;
    return sim_design_model(design, job->window, err);
}

const sim_tool sim_rlattice_tool = {
    .name = "rlattice",
    .summary = "Lay out a lattice with a random offset, or scrambled quasi-random points.",
    .example = "rlattice hexagonal --spacing 0.1 -w disc:1 -f csv",
    .size = sizeof(sim_sampling_design),
    .params = params,
    .build = build,
};
