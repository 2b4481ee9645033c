#include "cli/perfect.h"

static double delta, rho, kappa = 1;

static const cli_option options[] = {
    {"delta", "DELTA", "no two points are nearer than this", .number = &delta,
     .range = CLI_NOT_NEGATIVE, .operand = true},
    {"rho", "RHO", "pairs nearer than this interact; at least DELTA", .number = &rho,
     .range = CLI_NOT_NEGATIVE, .operand = true},
    {"kappa", "K", "the power of the ramp between the two; default 1", .number = &kappa,
     .range = CLI_NOT_NEGATIVE},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_perfect_model(job, "diggra", (const double[]){kappa, delta, rho}, err);
}

static const cli_tool tool = {
    .name = "rdigglegratton",
    .summary = "Simulate a Diggle-Gratton process perfectly.",
    .example = "rdigglegratton 100 0.02 0.07 --kappa 2 -w unit -f csv",
    .options = {cli_beta_option, options, cli_perfect_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
