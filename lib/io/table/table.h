/* Splits delimited text into rows of cells (RFC 4180), in place. */
#ifndef SIM_IO_TABLE_TABLE_H
#define SIM_IO_TABLE_TABLE_H

#include "core/buffer.h"
#include "io/layout.h"
#include "io/text/source.h"

#include <limits.h>

enum { SIM_MAX_ROW_BYTES = 64 << 20 };

/* A cell's text in the source, without its padding or its quotes, but with any inner quotes
 * still doubled. */
typedef struct {
    const char *text;
    size_t size;
    bool quoted;
} sim_table_cell;

/* A table's dialect, and the state of reading it. */
typedef struct sim_table {
    char delimiter;            /* a space stands for any run of spaces and tabs */
    bool stops[UCHAR_MAX + 1]; /* the bytes that end a cell without quotes */
    char point;                /* the decimal point: '.' or ',' */
    bool quotes_numbers;       /* even numbers are quoted, so quotes do not show text */
    bool unguarded;            /* as in sim_read_options */
    sim_buffer header;         /* as it is spelt, or empty if there is none */
    bool header_repeats;       /* it has come again, so there is no need to warn of that twice */
    uint64_t sim;              /* of the record being read */

    /* The row last split. */
    SIM_VECTOR(sim_table_cell) cells;
    const char *next;   /* where the row after it starts */
    bool out_of_memory; /* some row could not be split for lack of it */
    sim_buffer text;    /* room for the cell last unescaped */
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

/* Whether the byte is white space that is dropped around a cell. */
static inline bool sim_table_is_padding(const sim_table *table, char c)
{
    return c == ' ' || (c == '\t' && table->delimiter != '\t');
}

static inline const char *sim_table_skip_padding(const sim_table *table, const char *at)
{
    while (sim_table_is_padding(table, *at))
        at++;
    return at;
}

/* Finds the cell that starts at `at`. Returns its end, or NULL if its quote is still open at
 * `end`. */
const char *sim_table_scan_cell(const sim_table *table, const char *at, const char *end,
                                sim_table_cell *cell);
/* Splits the row that starts at `at`. Returns NULL, or what is wrong with the row. Either way,
 * table->next is at or after the last byte that was looked at. */
const char *sim_table_split(sim_table *table, const char *at, const char *end);
/* The number of cells in the row last split, not counting empty ones at its end. */
size_t sim_table_filled(const sim_table *table);

/* How a cell spells a finite number. */
typedef struct {
    bool valid;
    char point;     /* the decimal point, or 0 if it has none */
    bool ambiguous; /* as in 1,234, the point might mark thousands */
    double value;
} sim_table_number;

/* Reads the cell as a number, with either decimal point. */
sim_table_number sim_table_scan_number(sim_table_cell cell);

/* Undoubles the quotes inside the cell, and takes off its guard against formulas. The text lasts
 * until the next call. False if memory ran out. */
bool sim_table_unescape(sim_table *table, sim_table_cell *cell, sim_error *err);

#endif
