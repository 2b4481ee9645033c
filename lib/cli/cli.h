/* The command line. It knows no model: all that it does for a tool comes from the tool's
 * descriptor. */
#ifndef SIM_CLI_CLI_H
#define SIM_CLI_CLI_H

#include "tool/registry.h"

/* Runs the tool as a command, and returns its exit status. */
int cli_main(const sim_tool *tool, int argc, char **argv);

#endif
