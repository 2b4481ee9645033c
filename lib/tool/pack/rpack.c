#include "process/pack/pack.h"
#include "tool/job.h"
#include "tool/registry.h"

typedef struct {
    sim_pack pack;
    sim_field_text radius;
} pack_values;

#define AT(member) SIM_AT(pack_values, member)

static const sim_param params[] = {
    {"radius", "RADIUS", "a number, or an expression that is drawn for each particle", AT(radius),
     .operand = true},
    {"n", "N", "the number of particles", AT(pack.n), .absent = NAN, .range = SIM_COUNT_FROM_0},
    {"fraction", "F", "the share of the window to fill; with --n, the radii are scaled to it",
     AT(pack.fraction), .absent = NAN, .range = SIM_PROBABILITY},
    {"periodic", NULL, "join the opposite sides of a rectangle or a box", AT(pack.periodic)},
    {"giveup", "N", "move the particles once one has found no room in so many tries",
     AT(pack.giveup), .preset = "1000", .range = SIM_COUNT_FROM_1},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const pack_values *given = values;
    sim_scope scope = job->scope;
    scope.table = NULL;
    scope.random = true;
    sim_pack pack = given->pack;
    pack.radius = sim_job_field(job, given->radius, &scope, err);
    if (sim_given(job->call, "digits"))
        sim_warn(err, "rounding to `digits` can make particles overlap");
    return pack.radius ? sim_pack_model(&pack, job->window, err) : NULL;
}

const sim_tool sim_rpack_tool = {
    .name = "rpack",
    .summary = "Pack discs or spheres at random, so that none overlap.",
    .example = "rpack 'runif(1, 2)' --n 200 --fraction 0.75 -w unit -f csv",
    .size = sizeof(pack_values),
    .params = params,
    .build = build,
};
