/* --params: the subjects of every row of a table, in order. The table streams, so the input is held
 * in memory, and each row gets a copy. */
#ifndef SIM_CLI_RUN_SWEEP_H
#define SIM_CLI_RUN_SWEEP_H

#include "cli/run/parameter_table.h"
#include "cli/run/subject.h"

/* A row, with a subject for each input record. */
typedef struct {
    cli_parameter_set set;
    SIM_VECTOR(cli_subject *) subjects;
    bool ok;
    sim_error err;
} cli_sweep_row;

/* It starts as {0}. */
typedef struct {
    cli_parameter_table table;
    cli_parameter_set opening; /* the first row, whose call reads the files that all rows share */

    sim_context context;
    sim_records input;
    uint64_t span; /* from the least of those records' numbers to the greatest, inclusive */

    cli_sweep_row *batch; /* rows that have been built, one for each thread at most */
    size_t built;         /* how many the batch holds */
    size_t row, subject;  /* the next to hand out: a row of the batch, and a subject of that */
    bool started;         /* the opening row has gone into a batch */
    bool slow;            /* the last batch took long enough to be worth sharing among threads */
    bool is_file;         /* the table can be read twice, and reading ahead will not block */
} cli_sweep;

/* Reads the table's first row, once the command has its operands, and finishes its call. */
bool cli_sweep_begin(cli_sweep *sweep, sim_error *err);
/* Reads the input, which that call has opened. If the table is a file, also checks every row. */
bool cli_sweep_prepare(cli_sweep *sweep, const sim_context *context, sim_error *err);
/* Sets `subject` to the next, or to NULL at the end. */
bool cli_sweep_next(cli_sweep *sweep, cli_subject **subject, sim_error *err);
void cli_sweep_close(cli_sweep *sweep);

#endif
