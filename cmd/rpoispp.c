#include "cli/independent.h"

static const cli_option options[] = {
    {"lambda", "LAMBDA", "points per unit area: a field", .field = &cli_independent.intensity,
     .operand = true, .unless = "like"},
    {"lmax", "MAX", "a bound on LAMBDA, where none can be proved", .list = &cli_independent.limits},
    {"like", NULL, "take the intensity and the window from the input pattern",
     .flag = &cli_independent.like, .reads_input = true},
    {0},
};

static const cli_tool tool = {
    .name = "rpoispp",
    .summary = "Simulate a Poisson process.",
    .example = "rpoispp '200*exp(-3*x)' -w unit -f csv",
    .options = {options, cli_place_options},
    .configure = cli_independent_configure,
    .build = cli_independent_model,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
