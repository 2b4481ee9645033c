/* Reads records in any format, which it tells from the content. Rows stream where they can. */
#ifndef SIM_IO_READER_H
#define SIM_IO_READER_H

#include "core/buffer.h"
#include "io/layout.h"
#include "io/text/source.h"

typedef struct {
    const char *x_column, *y_column; /* or NULL */
    size_t dim;                      /* of a window that will replace the records' own, or 0 */
    bool repair;
    bool as_window; /* only windows are wanted, so a table lists a polygon's vertices */
    bool results;   /* a table with no coordinates is no error, but a record of type SIM_TABLE */
    bool unguarded; /* an apostrophe before a formula in a table is part of the text */
    /* A tessellation's polygons are not united, so it has no window unless its file gives one. With
     * this, GeoJSON's features keep their properties even under as_window. */
    bool apart;
} sim_read_options;

typedef struct sim_reader sim_reader;

/* Reads a record, or finds that there are no more. If it leaves rows to come, it sets reader->rows.
 */
typedef bool sim_read_next(sim_reader *reader, sim_record *record, bool *found, sim_error *err);
/* Appends rows until the block has `limit`, for which it has room. At the record's end it clears
 * reader->rows. */
typedef bool sim_read_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err);

struct sim_reader {
    sim_source source;
    sim_read_options options;
    const char *format; /* the name of the output format that is most like it */
    size_t records;
    sim_window *previous_window; /* of the record last read, or NULL */

    sim_read_next *next;
    sim_read_rows *rows;
    sim_layout layout;

    /* For one format or another. */
    struct sim_table *table;
    sim_window *window; /* the last record's, and its JSON */
    sim_buffer window_text;
    bool streaming; /* the record was not read to its end before its rows */
    bool fresh;     /* no row of the record has been read */
    sim_block stock;
    size_t served;
};

/* "-" is standard input. The reader must be closed even if this fails. */
bool sim_reader_open(sim_reader *reader, const char *path, sim_read_options options,
                     sim_error *err);
bool sim_reader_of_text(sim_reader *reader, const char *text, size_t size, const char *name,
                        sim_read_options options, sim_error *err);
void sim_reader_close(sim_reader *reader);

/* Replaces the record with the next, skipping any rows that are unread. */
bool sim_reader_next(sim_reader *reader, sim_record *record, bool *found, sim_error *err);

/* Whether the record has rows to come, beyond those in record->rows. */
static inline bool sim_reader_has_rows(const sim_reader *reader)
{
    return reader->rows;
}

/* Appends rows to a block as wide as the record, until it has `limit` or there are no more. */
bool sim_reader_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err);

/* A file's first record, whole. */
bool sim_read_first(const char *path, sim_read_options options, sim_record *record, sim_error *err);

#endif
