/* Finds a table among titles and comments: its delimiter, its header and its first row. */
#ifndef SIM_IO_TABLE_PLAN_H
#define SIM_IO_TABLE_PLAN_H

#include "io/table/table.h"

/* The first lines of the input. */
typedef struct {
    sim_table *table;
    const char *start, *end;
    sim_layout_hints hints;
    sim_strings names; /* of the header last read */
    sim_arena text;
} sim_sample;

typedef struct {
    char delimiter;
    const char *header; /* NULL if there is none */
    const char *body;
    size_t width;
    size_t pair[2]; /* the columns of x and y, or SIZE_MAX */
    size_t fits;    /* how many of the sample's rows agree */
} sim_table_plan;

/* Reads ahead, and consumes nothing. */
bool sim_sample_take(sim_sample *sample, sim_source *source, sim_error *err);
/* Splits the next row that is neither blank, malformed nor a comment. Returns its start, or NULL.
 */
const char *sim_sample_row(const sim_sample *sample, const char **at);
/* Sets the names from the row last split, unless the table is starved. */
void sim_sample_names(sim_sample *sample);

/* Whether the row last split has numbers for x and y, after `shift` cells that have no names. */
bool sim_plan_fits(const sim_table_plan *plan, const sim_table *table, size_t shift);

/* There is always a plan. If it is a bad one, following it gives the message. */
sim_table_plan sim_plan_table(sim_sample *sample);

#endif
