/* Splits delimited text into rows of cells (RFC 4180), in place. */
#ifndef SIM_IO_TABLE_TABLE_H
#define SIM_IO_TABLE_TABLE_H

#include "core/buffer.h"
#include "io/layout.h"
#include "io/text/source.h"

#include <limits.h>

enum { SIM_MAX_ROW_BYTES = 64 << 20 };

/* Without its padding or its quotes, but with any inner quotes still doubled. */
typedef struct {
    const char *text;
    size_t size;
    bool quoted;
} sim_table_cell;

typedef struct sim_table {
    char delimiter;            /* a space stands for any run of spaces and tabs */
    bool stops[UCHAR_MAX + 1]; /* the bytes that end a cell without quotes */
    char point;                /* '.' or ',' */
    bool quotes_numbers;       /* so quotes do not show that a cell is text */
    bool unguarded;
    sim_buffer header; /* as it is spelt, or empty if there is none */
    bool header_repeats;
    uint64_t sim; /* of the record being read */

    /* The row last split. */
    SIM_VECTOR(sim_table_cell) cells;
    const char *next;
    bool starved;    /* some row was given up for lack of memory */
    sim_buffer text; /* for the cell last spelt out */
} sim_table;

void sim_table_set_delimiter(sim_table *table, char delimiter);
/* Frees a table that came from the heap, or nothing if it is NULL. */
void sim_table_free(sim_table *table);
/* What to add to the message about a row with too many cells. It may be empty. */
const char *sim_table_quoting_hint(const sim_table *table);

/* Works out the table's dialect and layout from its first rows, and consumes all before the data.
 */
bool sim_table_begin(sim_table *table, sim_source *source, sim_layout_hints hints,
                     sim_layout *layout, sim_error *err);

static inline bool sim_table_pads(const sim_table *table, char c)
{
    return c == ' ' || (c == '\t' && table->delimiter != '\t');
}

static inline const char *sim_table_unpad(const sim_table *table, const char *at)
{
    while (sim_table_pads(table, *at))
        at++;
    return at;
}

/* Cuts out the cell that starts at `at`. Returns its end, or NULL if its quote is open at `end`. */
const char *sim_table_cut(const sim_table *table, const char *at, const char *end,
                          sim_table_cell *cell);
/* Splits the row that starts at `at`. Returns NULL, or what is wrong with the row. Either way,
 * table->next is at or after the last byte that was looked at. */
const char *sim_table_split(sim_table *table, const char *at, const char *end);
/* The number of cells in that row, but for empty ones at its end. */
size_t sim_table_filled(const sim_table *table);

/* How a cell spells a finite number. */
typedef struct {
    bool valid;
    char point;    /* '.', ',' or 0 */
    bool doubtful; /* as in 1,234, the point might be there to mark the thousands */
    double value;
} sim_table_number;

sim_table_number sim_table_scan(sim_table_cell cell);

/* The cell as its writer meant it: with single quotes inside, and no guard. It lasts until the next
 * call. False if memory ran out. */
bool sim_table_spell(sim_table *table, sim_table_cell *cell, sim_error *err);

#endif
