#include "cli/independent.h"

static const cli_option options[] = {
    {"n", "N", "the number of points", .field = &cli_independent.count, .operand = true,
     .unless = "like"},
    {"like", NULL, "take the number and the window from the input pattern",
     .flag = &cli_independent.like, .reads_input = true},
    {0},
};

static const cli_tool tool = {
    .name = "runifpoint",
    .summary = "Place a fixed number of independent uniform points.",
    .example = "runifpoint 100 -w disc:1 -f csv",
    .options = {options, cli_giveup_option, cli_place_options},
    .configure = cli_independent_configure,
    .build = cli_independent_model,
};

int main(int argc, char **argv)
{
    cli_independent.intensity = (cli_field){"the density", "1"};
    return cli_main(&tool, argc, argv);
}
