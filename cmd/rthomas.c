#include "cli/cluster.h"

static double scale;

static const cli_option options[] = {
    {"scale", "SCALE", "the standard deviation of an offspring's displacement on each axis",
     .number = &scale, .range = CLI_POSITIVE, .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_cluster_model(job, SIM_THOMAS, scale, err);
}

static const cli_tool tool = {
    .name = "rthomas",
    .summary = "Simulate a Thomas cluster process.",
    .example = "rthomas 10 0.05 8 -w unit -f csv",
    .options = {cli_kappa_option, options, CLI_CLUSTER_TABLES},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
