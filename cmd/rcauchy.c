#include "cli/cluster.h"

static double scale;

static const cli_option options[] = {
    {"scale", "SCALE", "the kernel's scale; half the offspring are within 1.73 times it",
     .number = &scale, .range = CLI_POSITIVE, .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_cluster_model(job, SIM_CAUCHY, scale, err);
}

static const cli_tool tool = {
    .name = "rcauchy",
    .summary = "Simulate a cluster process with a Cauchy kernel.",
    .example = "rcauchy 30 0.01 5 -w unit -f csv",
    .options = {cli_kappa_option, options, CLI_CLUSTER_TABLES},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
