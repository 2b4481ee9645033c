/* What ppstat and ppenvelope share. */
#ifndef SIM_CLI_SUMMARY_H
#define SIM_CLI_SUMMARY_H

#include "cli/cli.h"
#include "stat/summary.h"

extern const cli_option cli_function_option[], cli_summary_options[];

/* The estimator that the options ask for. The arena must outlast it. */
sim_summary *cli_summary(const cli_session *session, sim_window *window, sim_arena *arena,
                         sim_error *err);
/* Starts a table with the columns of its curves, and with the facts that say what they are. */
bool cli_summary_table(const sim_summary *summary, sim_record *table, sim_error *err);

#endif
