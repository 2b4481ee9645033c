/* The MODEL of rmh, rtemper, rags and rmhmodel, with its types and trend. */
#ifndef SIM_TOOL_GIBBS_MODEL_H
#define SIM_TOOL_GIBBS_MODEL_H

#include "process/gibbs/interaction/gibbs.h"
#include "tool/gibbs/spec.h"
#include "tool/job.h"

/* A tool's struct of values must start with this. */
typedef struct {
    const char *model;
    sim_field_text trend;
    double trendmax;
    sim_strings types;

    const char *formula; /* the model's text, unless it is JSON */
    const char *window;  /* that its JSON gives, or NULL */
    sim_gibbs_spec spec;
    sim_strings trends; /* one for each type, or one for all, or none */
} sim_gibbs_values;

extern const sim_param sim_gibbs_params[];

bool sim_gibbs_configure(void *values, sim_call *call, sim_error *err);
/* It lasts as long as the job. */
const sim_gibbs *sim_job_gibbs(const sim_gibbs_values *given, sim_job *job, sim_error *err);

#endif
