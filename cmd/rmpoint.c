#include "cli/independent.h"

static const cli_option options[] = {
    {"n", "N", "the number of points, or a list with one for each type",
     .field = &cli_independent.count, .operand = true, .unless = "like"},
    {"f", "F", "the density, up to a factor: a field, or a list; default 1",
     .field = &cli_independent.intensity, .operand = true, .optional = true},
    {"fmax", "MAX", "a bound on F, where none can be proved", .list = &cli_independent.limits},
    {"ptypes", "P,Q", "draw the types with these weights, whatever F is",
     .list = &cli_independent.ptypes, .excludes = "like"},
    {"like", NULL, "take each type's number and the window from the input",
     .flag = &cli_independent.like, .reads_input = true},
    {0},
};

static const cli_tool tool = {
    .name = "rmpoint",
    .summary = "Place a fixed number of independent points with several types.",
    .example = "rmpoint 12,8,4 1 --types a,b,c -w unit -f csv",
    .options = {options, cli_type_options, cli_giveup_option, cli_place_options},
    .configure = cli_independent_configure,
    .build = cli_multitype_model,
};

int main(int argc, char **argv)
{
    cli_independent.intensity.text = "1";
    return cli_main(&tool, argc, argv);
}
