/* A parameter with a number for each pair of types. */
#ifndef SIM_TOOL_COX_MATRIX_H
#define SIM_TOOL_COX_MATRIX_H

#include "tool/job.h"

/* A square matrix, by rows: "[[a,b],[c,d]]", "a,b,c,d", or one number for every entry. NA may stand
 * on the diagonal. It lasts as long as the model. */
double *sim_job_matrix(sim_job *job, const char *name, const char *text, size_t side,
                       sim_error *err);

#endif
