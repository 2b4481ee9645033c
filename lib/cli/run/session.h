/* One run of a tool from the command line. */
#ifndef SIM_CLI_RUN_SESSION_H
#define SIM_CLI_RUN_SESSION_H

#include "cli/output/file.h"
#include "cli/run/sweep.h"
#include "tool/context.h"

typedef struct {
    sim_context context; /* with --params, its call is that of the first row */
    cli_sweep *sweep;    /* NULL without --params */
    cli_output outputs[SIM_CHANNELS];
} cli_session;

/* Settles the formats that the user has not, the main one to suit records of this type. */
void cli_choose_formats(cli_session *session, sim_record_type type, const sim_error *err);

/* For a tool that builds models: makes the replicates of every subject, and writes them in order.
 */
bool cli_run(cli_session *session, sim_error *err);

#endif
