/* Reads records in any format, which it tells from the content. Rows stream where they can. */
#ifndef SIM_IO_READER_H
#define SIM_IO_READER_H

#include "core/buffer.h"
#include "io/layout.h"
#include "io/text/source.h"

typedef struct {
    const char *x_column, *y_column; /* the coordinates' names or numbers, or NULL */

    size_t dim;     /* of a window that will replace the records' own, or 0 */
    bool repair;    /* polygons that cross themselves are repaired, and not refused */
    bool as_window; /* only windows are wanted, so a table lists a polygon's vertices */
    bool as_image;  /* an image is wanted, so a table lists its pixels */
    bool as_tiles;  /* polygons are wanted, so GeoJSON's other features are left out */
    bool complete;  /* a row with no coordinates is an error, and is not left out */
    bool results;   /* a table with no coordinates is no error, but a record of type SIM_TABLE */
    bool unguarded; /* an apostrophe before a formula in a table is part of the text */
    /* A tessellation's polygons are not united, so it has no window unless its file gives one. With
     * this, GeoJSON's features keep their properties even under as_window. */
    bool apart;
} sim_read_options;

typedef struct sim_reader sim_reader;

/* A format's way to read a record, or to find that there are no more. If it leaves rows to
 * stream, it sets reader->rows. */
typedef bool sim_read_next(sim_reader *reader, sim_record *record, bool *found, sim_error *err);
/* A format's way to append rows until the block has `limit`, for which it has room. At the
 * record's end it clears reader->rows. */
typedef bool sim_read_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err);

struct sim_reader {
    sim_source source;
    sim_read_options options;
    const char *format;          /* the name of the output format that is most like it */
    size_t records;              /* so far, with the one that is being read */
    sim_window *previous_window; /* of the record last read, or NULL */

    size_t threads;                  /* that may parse text; its owner may raise it from 0 */
    const struct sim_pipeline *host; /* in whose claims all the reading is done, or NULL */
    size_t streak;                   /* rows since the last that needed a slow path */
    struct sim_rows_ahead *ahead; /* rows that the source is past, but the caller has yet to get */

    sim_read_next *next;
    sim_read_rows *rows;
    sim_layout layout;

    /* The record's rows that have been left out so far, for want of coordinates. */
    size_t unplaced;
    char first_unplaced[112]; /* as in "lat, on line 7" */

    /* State that belongs to particular formats. */
    struct sim_table *table; /* of delimited text */
    sim_window *window;      /* the last one parsed from JSON, and its text, to spot a repeat */
    sim_buffer window_text;
    bool streaming;     /* the members after the record's rows have not been seen */
    bool at_first_row;  /* of a JSON record */
    sim_block buffered; /* rows that were read ahead: a binary block, or a table of JSON objects */
    size_t delivered;   /* how many of those the caller has had */
};

/* "-" is standard input. The reader must be closed even if this fails. */
bool sim_reader_open(sim_reader *reader, const char *path, sim_read_options options,
                     sim_error *err);
/* Reads a copy of the text. The name is borrowed, for messages. */
bool sim_reader_of_text(sim_reader *reader, const char *text, size_t size, const char *name,
                        sim_read_options options, sim_error *err);
void sim_reader_close(sim_reader *reader);

/* Replaces the record with the next, skipping any rows that are unread. The record must be {0}
 * or hold an earlier one. */
bool sim_reader_next(sim_reader *reader, sim_record *record, bool *found, sim_error *err);

/* Whether the record has rows to come, beyond those in record->rows. */
static inline bool sim_reader_has_rows(const sim_reader *reader)
{
    return reader->rows;
}

/* Appends rows to a block as wide as the record, until it has `limit` or there are no more. */
bool sim_reader_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err);

/* Reads the next record with all its rows. It is an error if there is none. */
bool sim_reader_whole(sim_reader *reader, sim_record *record, sim_error *err);
/* Reads a file's first record, with all its rows. An empty file is an error. */
bool sim_read_first(const char *path, sim_read_options options, sim_record *record, sim_error *err);

#endif
