#include "cli/cli.h"

int main(int argc, char **argv)
{
    return cli_main(&sim_rmh_tool, argc, argv);
}
