#include "cli/cli.h"

int main(int argc, char **argv)
{
    return cli_main(&sim_rstrat_tool, argc, argv);
}
