/* The MODEL of rmh, rtemper, rags and rmhmodel, with its types and trend. */
#ifndef SIM_CLI_GIBBS_H
#define SIM_CLI_GIBBS_H

#include "cli/cli.h"
#include "process/gibbs/interaction/gibbs.h"
#include "tool/gibbs/spec.h"

extern const cli_option cli_gibbs_options[];

/* Reads the model. What its file says stands in for options that were not given. */
bool cli_gibbs_configure(cli_session *session, sim_error *err);
/* It lasts as long as the job. */
const sim_gibbs *cli_gibbs_model(cli_job *job, sim_error *err);

/* The members that sim_read_gibbs reads back, but for the window. */
void cli_gibbs_describe(const sim_gibbs *gibbs, sim_buffer *out);

#endif
