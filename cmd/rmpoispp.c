#include "cli/independent.h"

static const cli_option options[] = {
    {"lambda", "LAMBDA", "points of each type per unit area: a field, or a list",
     .field = &cli_independent.intensity, .operand = true, .unless = "like"},
    {"lmax", "MAX", "a bound on LAMBDA, where none can be proved", .list = &cli_independent.limits},
    {"like", NULL, "take each type's intensity and the window from the input",
     .flag = &cli_independent.like, .reads_input = true},
    {0},
};

static const cli_tool tool = {
    .name = "rmpoispp",
    .summary = "Simulate a Poisson process with several types.",
    .example = "rmpoispp 30,70 --types a,b -w unit -f csv",
    .options = {options, cli_type_options, cli_place_options},
    .configure = cli_independent_configure,
    .build = cli_multitype_model,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
