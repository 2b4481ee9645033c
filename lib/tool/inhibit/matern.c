/* rmaterni and rmaternii. The variant is the number of Matérn's model. */
#include "process/inhibit/matern.h"
#include "tool/job.h"
#include "tool/registry.h"

#define AT(member) SIM_AT(sim_matern, member)

static const sim_param params[] = {
    {"kappa", "KAPPA", "proposals per unit area or volume", AT(kappa), .range = SIM_NOT_NEGATIVE,
     .operand = true},
    {"r", "R", "the inhibition distance", AT(r), .range = SIM_NOT_NEGATIVE, .operand = true},
    {"no-stationary", NULL, "make no proposals outside the window", AT(confined)},
    {"periodic", NULL, "join the opposite sides of the rectangle or box", AT(periodic),
     .excludes = "no-stationary"},
    {0},
};

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    sim_matern matern = *(const sim_matern *)values;
    matern.by_arrival = job->call->tool->variant == 2;
    return sim_matern_model(matern, job->window, err);
}

const sim_tool sim_rmaterni_tool = {
    .name = "rmaterni",
    .summary = "Simulate Matern's model I: both points of every close pair are deleted.",
    .example = "rmaterni 120 0.05 -w unit -f csv",
    .size = sizeof(sim_matern),
    .params = params,
    .variant = 1,
    .build = build,
};

const sim_tool sim_rmaternii_tool = {
    .name = "rmaternii",
    .summary = "Simulate Matern's model II: the later point of every close pair is deleted.",
    .example = "rmaternii 150 0.07 -w unit -f csv",
    .size = sizeof(sim_matern),
    .params = params,
    .variant = 2,
    .build = build,
};
