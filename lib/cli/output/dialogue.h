/* A dialogue on standard error, with answers from standard input or the terminal. */
#ifndef SIM_CLI_OUTPUT_DIALOGUE_H
#define SIM_CLI_OUTPUT_DIALOGUE_H

#include "tool/context.h"

#include <stdio.h>

/* It starts as {0}. */
typedef struct {
    sim_dialogue dialogue;
    FILE *answers;
    char *line;
    size_t room;
} cli_dialogue;

/* `option` is the one that needs it. If standard input is taken, the answers come from the
 * terminal. */
bool cli_dialogue_open(cli_dialogue *self, const char *option, bool stdin_taken, sim_error *err);
void cli_dialogue_close(cli_dialogue *self);

#endif
