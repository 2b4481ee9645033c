#include "cli/cli.h"

int main(int argc, char **argv)
{
    return cli_main(&sim_rlgcp_tool, argc, argv);
}
