#include "cli/independent.h"

static const cli_option options[] = {
    {"n", "N", "the number of points", .field = &cli_independent.count, .operand = true,
     .unless = "like"},
    {"f", "F", "the density, up to a factor: a field", .field = &cli_independent.intensity,
     .operand = true},
    {"fmax", "MAX", "a bound on F, where none can be proved", .list = &cli_independent.limits},
    {"like", NULL, "take the number and the window from the input pattern",
     .flag = &cli_independent.like, .reads_input = true},
    {0},
};

static const cli_tool tool = {
    .name = "rpoint",
    .summary = "Place a fixed number of independent points with a given density.",
    .example = "rpoint 100 'x^2+y^2' -w unit -f csv",
    .options = {options, cli_giveup_option, cli_place_options},
    .configure = cli_independent_configure,
    .build = cli_independent_model,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
