/* `snoop`: a dialogue that steps through a chain's proposals. */
#ifndef SIM_TOOL_GIBBS_SNOOP_H
#define SIM_TOOL_GIBBS_SNOOP_H

#include "process/gibbs/mh/chain.h"
#include "tool/job.h"

/* A watcher that talks through the job's dialogue, and lasts as long as the job. */
sim_watcher *sim_snoop_new(sim_job *job, sim_error *err);

#endif
