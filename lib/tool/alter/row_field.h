/* What the filters that take a value for each row share. */
#ifndef SIM_TOOL_ALTER_ROW_FIELD_H
#define SIM_TOOL_ALTER_ROW_FIELD_H

#include "tool/job.h"

/* A field over the input's rows, which must be points or segments. See sim_row_scope. */
const sim_field *sim_job_row_field(sim_job *job, sim_field_text field, sim_error *err);

#endif
