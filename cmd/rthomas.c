#include "cli/cli.h"
#include "process/cluster/cluster.h"

static cli_field kappa, mu;
static double scale;
static sim_cluster cluster = {.kappa.limit_option = "--kappamax", .mu.limit_option = "--mumax"};

static const cli_option options[] = {
    {"kappa", "KAPPA", "parents per unit area: a field", .field = &kappa, .operand = true},
    {"scale", "SCALE", "the standard deviation of an offspring's displacement on each axis",
     .number = &scale, .range = CLI_POSITIVE, .operand = true},
    {"mu", "MU", "mean offspring of a parent: a field", .field = &mu, .operand = true},
    {"kappamax", "MAX", "a bound on KAPPA, where none can be proved",
     .number = &cluster.kappa.limit, .range = CLI_POSITIVE},
    {"mumax", "MAX", "a bound on MU, where none can be proved", .number = &cluster.mu.limit,
     .range = CLI_POSITIVE},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    if (!cli_intensity(job, &kappa, &cluster.kappa, err) ||
        !cli_intensity(job, &mu, &cluster.mu, err))
        return NULL;
    cluster.kernel = sim_thomas_kernel(scale);
    return sim_cluster_model(&cluster, job->window, err);
}

static const cli_tool tool = {
    .name = "rthomas",
    .summary = "Simulate a Thomas cluster process.",
    .example = "rthomas 10 0.05 8 -w unit -f csv",
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
