#include "cli/perfect.h"

static double strength, r, hc;

static const cli_option options[] = {
    {"gamma", "GAMMA", "the factor for each close pair, from 0 to 1", .number = &strength,
     .range = CLI_PROBABILITY, .operand = true},
    {"r", "R", "pairs nearer than this are close", .number = &r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {"hc", "HC", "no two points are nearer than this, which is at most R", .number = &hc,
     .range = CLI_NOT_NEGATIVE, .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_perfect_model(job, "straush", (const double[]){strength, r, hc}, err);
}

static const cli_tool tool = {
    .name = "rstrausshard",
    .summary = "Simulate a Strauss process with a hard core perfectly.",
    .example = "rstrausshard 100 0.5 0.05 0.02 -w unit -f csv",
    .options = {cli_beta_option, options, cli_perfect_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
