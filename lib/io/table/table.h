/* Splits delimited text into rows of cells (RFC 4180), in place. */
#ifndef SIM_IO_TABLE_TABLE_H
#define SIM_IO_TABLE_TABLE_H

#include "core/buffer.h"
#include "io/layout.h"
#include "io/text/source.h"

#include <limits.h>

enum { SIM_MAX_ROW_BYTES = 64 << 20 };

/* A cell's text in the source, without its padding or its quotes, but with any inner quotes
 * still doubled or escaped. */
typedef struct {
    const char *text;
    size_t size;
    bool quoted;
    bool escaped; /* a backslash before an inner quote is not part of the text */
} sim_table_cell;

/* What a quote at the start of a cell means, from the strictest reading to the loosest. */
typedef enum {
    SIM_QUOTES_DOUBLED, /* it encloses the cell, and inner quotes are doubled */
    SIM_QUOTES_ESCAPED, /* or they follow a backslash, as R's write.table has it */
    SIM_QUOTES_LOOSE,   /* it is text, unless it encloses the cell within its line */
    SIM_QUOTES_TEXT,    /* it is text */
} sim_quoting;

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

    /* What a whole row is like. It has a cell for each of the `named` columns, and nothing beyond
     * `width`, which is 0 until it is known. A column that the table lacks is SIZE_MAX. */
    size_t named, width, x_column;
    size_t label_column;     /* where a row of summaries has its name, if not in the first column */
    bool summaries_are_data; /* a row named as they are has had data below it */
    bool has_rows, warned_of_quotes;

    /* The row last split. */
    sim_quoting quoting;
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
/* As sim_table_split, but a row that has a fault is tried with the other kinds of quoting. */
const char *sim_table_split_leniently(sim_table *table, const char *at, const char *end);
/* Splits the row at `offset` in the source, reading as much as that takes, with the quoting that
 * makes it whole. Sets `fault` as sim_table_split returns it. It consumes nothing. */
bool sim_table_read_row(sim_table *table, sim_source *source, size_t offset, const char **fault,
                        sim_error *err);

/* Whether the cell is a word such as Mean or Total. */
bool sim_table_opens_summary(sim_table_cell cell);
/* If only summaries and notes are left in the source, consumes them with a warning. The next line
 * must be in the buffer. The row last split is lost. */
bool sim_table_skip_footer(sim_table *table, sim_source *source, const sim_layout *layout,
                           sim_error *err);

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
