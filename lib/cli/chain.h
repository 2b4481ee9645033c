/* What rmh and rtemper share. */
#ifndef SIM_CLI_CHAIN_H
#define SIM_CLI_CHAIN_H

#include "cli/gibbs.h"

extern const cli_option cli_chain_options[];

/* For a tool's `configure` and `run`. */
bool cli_chain_configure(cli_session *session, sim_error *err);
bool cli_chain_run(cli_session *session, sim_error *err);

/* Either list may be empty. */
sim_model *cli_chain_model(cli_job *job, const sim_strings *invtemp, const sim_strings *nrep,
                           sim_error *err);

#endif
