/* What every tool with Poisson parents shares. */
#ifndef SIM_TOOL_CLUSTER_PARENTS_H
#define SIM_TOOL_CLUSTER_PARENTS_H

#include "process/cluster/family.h"
#include "tool/job.h"

typedef struct {
    sim_field_text kappa;
    double kappamax;
    bool save, save_all;
} sim_parent_values;

/* Two tables of those values: the operand `kappa`, which comes first, and the rest. */
extern const sim_param sim_kappa_params[], sim_parent_params[];

bool sim_parent_intensity(const sim_parent_values *given, sim_job *job, sim_intensity *kappa,
                          sim_error *err);
bool sim_parent_saving(const sim_parent_values *given, sim_saving *saving, sim_error *err);

#endif
