#include "cli/cli.h"
#include "process/tessellation/lines.h"

static double lambda;
static bool polar;

static const cli_option options[] = {
    {"lambda", "LAMBDA", "lines that meet a convex region, per unit of its perimeter",
     .number = &lambda, .range = CLI_NOT_NEGATIVE, .operand = true},
    {"polar", NULL, "add each line's equation, as the columns theta and p", .flag = &polar},
    {0},
};

static sim_model *build(cli_job *job, sim_error *err)
{
    return sim_line_model(lambda, polar, job->window, err);
}

static const cli_tool tool = {
    .name = "rpoisline",
    .summary = "Simulate a Poisson line process, clipped to the window.",
    .example = "rpoisline 10 -w disc:1 -f csv",
    .omits = CLI_DEFINES,
    .options = {options},
    .build = build,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
