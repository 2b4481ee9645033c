#include "cli/cluster.h"

static double scale;

static const cli_option options[] = {
    {"scale", "SCALE", "the kernel's scale, over which its tail falls by about e", .number = &scale,
     .range = CLI_POSITIVE, .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_cluster_model(job, SIM_VARGAMMA, scale, err);
}

static const cli_tool tool = {
    .name = "rvargamma",
    .summary = "Simulate a cluster process with a variance-gamma kernel.",
    .example = "rvargamma 30 0.02 5 --nu 0.5 -w unit -f csv",
    .options = {cli_kappa_option, options, cli_nu_option, CLI_CLUSTER_TABLES},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
