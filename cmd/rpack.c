#include "cli/cli.h"

int main(int argc, char **argv)
{
    return cli_main(&sim_rpack_tool, argc, argv);
}
