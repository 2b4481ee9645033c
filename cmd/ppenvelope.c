#include "cli/cli.h"

int main(int argc, char **argv)
{
    return cli_main(&sim_ppenvelope_tool, argc, argv);
}
