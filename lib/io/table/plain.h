/* Tables of settings, which have a header and no coordinates. The rows stream, as text.
 *
 * Commas, tabs, semicolons or spaces part the cells. Blank lines, lines that start with # and R's
 * row names are skipped. Among semicolons, a number's decimal comma comes out as a point. */
#ifndef SIM_IO_TABLE_PLAIN_H
#define SIM_IO_TABLE_PLAIN_H

#include "geom/record.h"
#include "io/text/source.h"

/* The text ends with a NUL, and has lost its quotes and its guard against formulas. */
typedef struct {
    const char *text;
    bool quoted;
} sim_plain_cell;

typedef struct {
    const char *name; /* for messages: the path, or "standard input" */
    sim_strings columns;
    const sim_plain_cell *cells; /* of the row last read, one for each column */
    size_t line;                 /* where that row starts; at first, where the header does */

    /* The rest is private. */
    sim_source source;
    struct sim_table *splitter;
    size_t lines_consumed;
    bool row_names;
    SIM_VECTOR(sim_plain_cell) row;
    sim_arena header_text, row_text;
} sim_plain_table;

/* Reads the header. The path is borrowed, and "-" is standard input. It refuses an empty file, a
 * heading that is empty or comes twice, and a first line of numbers only. The table must be closed
 * even if this fails. */
bool sim_plain_table_open(sim_plain_table *table, const char *path, sim_error *err);
/* Reads a row, whose cells last until the next call. A failure starts with "NAME:LINE: ". */
bool sim_plain_table_next(sim_plain_table *table, bool *found, sim_error *err);
void sim_plain_table_close(sim_plain_table *table);

#endif
