/* What the filters that take a value for each row share. */
#ifndef SIM_CLI_ROWS_H
#define SIM_CLI_ROWS_H

#include "cli/cli.h"

/* A field over the input's rows, which must be points or segments. See sim_row_scope. */
const sim_field *cli_row_field(cli_job *job, const cli_field *field, sim_error *err);

#endif
