/* The records of a picture. */
#ifndef SIM_CLI_PANELS_H
#define SIM_CLI_PANELS_H

#include "cli/input.h"

/* It starts as {0}. */
typedef SIM_VECTOR(sim_record) cli_records;

/* Reads as many as fill the panels, and passes over the rest. A pattern of more than `most_dots`
 * points is kept only as its density. */
bool cli_read_panels(cli_input *input, size_t panels, size_t most_dots, cli_records *records,
                     sim_error *err);
void cli_records_free(cli_records *records);

#endif
