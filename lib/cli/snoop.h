/* --snoop: a dialogue that steps through a chain's proposals. */
#ifndef SIM_CLI_SNOOP_H
#define SIM_CLI_SNOOP_H

#include "cli/session.h"
#include "process/gibbs/mh/chain.h"

#include <stdio.h>

/* It starts as {0}. */
typedef struct {
    sim_watcher watcher;
    FILE *commands; /* NULL once the user has quit */
    char *line;
    size_t room;
    double skip;     /* proposals to let pass */
    sim_move wanted; /* the kind to stop at, or SIM_MOVES for any */
} cli_snoop;

/* Commands come from standard input, or from the terminal if that is taken. */
bool cli_snoop_open(cli_snoop *snoop, cli_session *session, sim_error *err);
void cli_snoop_close(cli_snoop *snoop);

#endif
