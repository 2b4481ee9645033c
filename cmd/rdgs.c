#include "cli/perfect.h"

static double rho;

static const cli_option options[] = {
    {"rho", "RHO", "pairs nearer than this interact", .number = &rho, .range = CLI_NOT_NEGATIVE,
     .operand = true},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return cli_perfect_model(job, "dgs", (const double[]){rho}, err);
}

static const cli_tool tool = {
    .name = "rdgs",
    .summary = "Simulate a Diggle-Gates-Stibbard process perfectly.",
    .example = "rdgs 100 0.08 -w unit -f csv",
    .options = {cli_beta_option, options, cli_perfect_options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
