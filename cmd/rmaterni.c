#include "cli/matern.h"

static const cli_tool tool = {
    .name = "rmaterni",
    .summary = "Simulate Matern's model I: both points of every close pair are deleted.",
    .example = "rmaterni 120 0.05 -w unit -f csv",
    .omits = CLI_DEFINES,
    .options = {cli_matern_options},
    .build = cli_matern_i,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
