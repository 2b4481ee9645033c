/* What the tools that take a cluster kernel share. */
#ifndef SIM_CLI_KERNEL_H
#define SIM_CLI_KERNEL_H

#include "cli/cli.h"
#include "process/cluster/kernel.h"

/* In the order of sim_kernel_kind. */
#define CLI_KERNEL_NAMES "thomas|matclust|cauchy|vargamma"

extern const cli_option cli_nu_option[];

/* The input must be planar points, in a window. */
bool cli_require_parents(const cli_job *job, sim_error *err);

/* With the --nu that was given. The kernel lasts as long as the session. */
bool cli_kernel(cli_session *session, sim_kernel_kind kind, double scale, sim_kernel *kernel,
                sim_error *err);
/* The columns and rows of an image that is to show a kernel of this scale. */
bool cli_kernel_pixels(const cli_job *job, double scale, size_t size[static 2], sim_error *err);
/* The kernel's range for a --thresh, which is NaN if it was not given. */
bool cli_kernel_range(const sim_kernel *kernel, double thresh, double *range, sim_error *err);

#endif
