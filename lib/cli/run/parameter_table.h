/* The table of --params, as a stream of calls. A column that is named as a parameter sets it, and
 * any other that holds numbers defines a name, as -D does. */
#ifndef SIM_CLI_RUN_PARAMETER_TABLE_H
#define SIM_CLI_RUN_PARAMETER_TABLE_H

#include "core/runs.h"
#include "io/table/plain.h"
#include "tool/call.h"

typedef struct {
    sim_plain_table table;
    const sim_call *command; /* borrowed: what the command line gives */
    const sim_param **sets;  /* for each column, its parameter or NULL */
    sim_strings names;       /* of those parameters */
    sim_run wanted;          /* by --rows */
    uint64_t rows;           /* read so far */
    sim_buffer text;
} cli_parameter_table;

/* One row. It starts as {0}. */
typedef struct {
    sim_call *call; /* not yet finished; NULL at the table's end */
    sim_record keys;
    uint64_t number;
    size_t line;
} cli_parameter_set;

/* Reads the header of the table that the command names. It must be closed even if this fails. */
bool cli_parameter_table_open(cli_parameter_table *self, const sim_call *command, sim_error *err);
bool cli_parameter_table_next(cli_parameter_table *self, cli_parameter_set *set, sim_error *err);
void cli_parameter_table_close(cli_parameter_table *self);
void cli_parameter_set_free(cli_parameter_set *set);

/* Puts "TABLE:LINE: " before the message. The fault is in the data, whatever kind it was. */
bool cli_blame_row(const char *table, size_t line, sim_error *err);

#endif
