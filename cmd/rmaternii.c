#include "cli/matern.h"

static const cli_tool tool = {
    .name = "rmaternii",
    .summary = "Simulate Matern's model II: the later point of every close pair is deleted.",
    .example = "rmaternii 150 0.07 -w unit -f csv",
    .omits = CLI_DEFINES,
    .options = {cli_matern_options},
    .build = cli_matern_ii,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
