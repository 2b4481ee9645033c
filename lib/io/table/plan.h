/* Finds a table among titles and comments: its delimiter, its header and its first row. */
#ifndef SIM_IO_TABLE_PLAN_H
#define SIM_IO_TABLE_PLAN_H

#include "io/table/table.h"

/* The first lines of the input, from which its structure is guessed. */
typedef struct {
    sim_table *table;
    const char *start, *end;
    sim_layout_hints hints;
    sim_strings names; /* of the header last read */
    sim_arena text;
} sim_sample;

/* A guess at a table's structure. `header` and `body` point to lines of the sample. */
typedef struct {
    char delimiter;
    const char *header; /* NULL if there is none */
    const char *body;
    size_t width;
    size_t pair[2]; /* the columns of x and y, or SIZE_MAX */
    size_t matches; /* how many of the sample's rows fit the plan */
} sim_table_plan;

/* Reads the source's first lines as the sample, and consumes nothing. */
bool sim_sample_read(sim_sample *sample, sim_source *source, sim_error *err);
/* Splits the next row that is neither blank, malformed nor a comment. Returns its start, or NULL.
 */
const char *sim_sample_row(const sim_sample *sample, const char **at);
/* Splits a line as a header, and sets the names. Returns NULL, or what is wrong with the line. It
 * may set table->out_of_memory. */
const char *sim_sample_header(sim_sample *sample, const char *line);

/* Whether the row last split has numbers for x and y, after `shift` cells that have no names. */
bool sim_plan_fits(const sim_table_plan *plan, const sim_table *table, size_t shift);

/* The best guess. It never fails: if the text is no table, reading it by the plan gives the
 * error. */
sim_table_plan sim_plan_table(sim_sample *sample);

#endif
