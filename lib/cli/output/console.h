/* Standard error: messages, remarks and progress. */
#ifndef SIM_CLI_OUTPUT_CONSOLE_H
#define SIM_CLI_OUTPUT_CONSOLE_H

#include "core/levels.h"

#include <pthread.h>

typedef struct {
    sim_listener listener;
    const char *tool;
    pthread_mutex_t lock;
    sim_levels said;      /* hashes of remarks, each of which is made once */
    double next_progress; /* the time before which none is shown */
    bool terminal, line_open;
} cli_console;

void cli_console_open(cli_console *console, const char *tool);
/* Applies --quiet and --progress. */
void cli_console_configure(cli_console *console, bool quiet, bool progress_wanted);
/* Clears the progress line, and reports the error if there is one. */
void cli_console_close(cli_console *console, const char *error);

#endif
