#include "cli/psncp.h"

static const cli_tool tool = {
    .name = "rpsncp",
    .summary = "Simulate a product shot-noise Cox process, whose types attract or repel.",
    .example = "rpsncp --lambda 250,300 --alpha '[[0,2],[-0.8,0]]' --types a,b -w unit -f csv",
    .options = {cli_psncp_options},
    .build = cli_psncp_model,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
