/* The values of the perfect samplers. */
#ifndef SIM_TOOL_GIBBS_PERFECT_H
#define SIM_TOOL_GIBBS_PERFECT_H

#include "process/gibbs/perfect/perfect.h"
#include "tool/job.h"

typedef struct {
    sim_perfect sampler; /* but for beta and the advice */
    sim_field_text beta;
    double betamax;
    const char *expand;
    double interaction[SIM_CIF_PARAMETERS]; /* its parameters after beta, in its own order */
    sim_term term;
} sim_perfect_values;

/* What to do if the model is too dense: at a shell, the rmh command that approximates it. It lasts
 * as long as the job. */
const char *sim_perfect_advice(const sim_perfect_values *given, const sim_field *beta, sim_job *job,
                               sim_error *err);

#endif
