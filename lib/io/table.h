/* Splits delimited text into rows of cells (RFC 4180). */
#ifndef SIM_IO_TABLE_H
#define SIM_IO_TABLE_H

#include "core/buffer.h"
#include "core/memory.h"
#include "io/source.h"

#include <stdint.h>

typedef struct {
    size_t start, size; /* in the table's text, where a NUL follows it */
    bool quoted;
} sim_table_cell;

typedef struct sim_table {
    char delimiter;
    uint64_t sim; /* of the record being read */

    /* The row last split. */
    SIM_VECTOR(sim_table_cell) cells;
    sim_buffer text;
    size_t length; /* in the source */
} sim_table;

/* Guesses the delimiter from the first line. */
sim_table *sim_table_open(sim_source *source, sim_error *err);

/* Skips blank rows, and splits the next without consuming it. At the end there are no cells. */
bool sim_table_split(sim_table *table, sim_source *source, sim_error *err);

static inline const char *sim_table_text(const sim_table *table, size_t cell)
{
    return table->text.bytes + table->cells.at[cell].start;
}

#endif
