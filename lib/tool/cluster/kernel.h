/* What the tools that take a cluster kernel share. */
#ifndef SIM_TOOL_CLUSTER_KERNEL_H
#define SIM_TOOL_CLUSTER_KERNEL_H

#include "process/cluster/kernel.h"
#include "tool/job.h"

/* In the order of sim_kernel_kind. */
#define SIM_KERNEL_NAMES "thomas|matclust|cauchy|vargamma"

/* The table of a double. */
extern const sim_param sim_nu_params[];

/* Makes a kernel that lasts as long as the call. `nu` may be given only for vargamma. */
bool sim_call_kernel(sim_call *call, sim_kernel_kind kind, double scale, double nu,
                     sim_kernel *kernel, sim_error *err);
/* The kernel's range for a `thresh`, which is NaN if it was not given. */
bool sim_range_for_thresh(const sim_kernel *kernel, double thresh, double *range, sim_error *err);

/* The input must be points in a window, with as many coordinates as that has. */
bool sim_job_require_parents(const sim_job *job, sim_error *err);
/* Such an input, with all its rows; or NULL. */
const sim_record *sim_job_parents(sim_job *job, sim_error *err);
/* The columns and rows of an image that is to show a kernel of this scale. */
bool sim_kernel_pixels(const sim_job *job, sim_number_list dim, double scale, size_t size[static 2],
                       sim_error *err);

#endif
