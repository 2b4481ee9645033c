#include "cli/perfect.h"

static double strength, r;

static const cli_option options[] = {
    {"gamma", "GAMMA", "the factor for two discs that coincide, from 0 to 1", .number = &strength,
     .range = CLI_PROBABILITY, .operand = true},
    {"r", "R", "the radius of each point's disc", .number = &r, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_perfect_model(job, "penttinen", (const double[]){strength, r}, err);
}

static const cli_tool tool = {
    .name = "rpenttinen",
    .summary = "Simulate a Penttinen process perfectly.",
    .example = "rpenttinen 100 0.2 0.03 -w unit -f csv",
    .options = {cli_beta_option, options, cli_perfect_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
