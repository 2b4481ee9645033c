#include "cli/perfect.h"

static double r;

static const cli_option options[] = {
    {"r", "R", "no two points are nearer than this", .number = &r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_perfect_model(job, "hardcore", (const double[]){r}, err);
}

static const cli_tool tool = {
    .name = "rhardcore",
    .summary = "Simulate a hard core process perfectly.",
    .example = "rhardcore 100 0.05 -w unit -f csv",
    .options = {cli_beta_option, options, cli_perfect_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
