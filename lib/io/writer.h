/* Turns records into bytes. Any thread can format any stretch of the output into a chunk, and the
 * chunks are then joined in order. */
#ifndef SIM_IO_WRITER_H
#define SIM_IO_WRITER_H

#include "core/buffer.h"
#include "geom/record.h"

typedef struct sim_chunk sim_chunk;

/* An output format. Any of the functions may be NULL. Those with no buffer of their own write to
 * chunk->text. */
typedef struct {
    const char *name;
    const char *extensions; /* each between dots: ".json.jsonl." */
    unsigned types;         /* a bit for each type of record that it can hold */
    char delimiter;         /* between the cells of CSV or TSV; otherwise 0 */
    bool blocks;            /* its bytes depend on how many rows come in each call */
    /* A format with a preamble, such as the header of CSV, is flat: it makes all its records
     * one table, in which only `sim` and the keys tell them apart. They must all give the
     * same preamble. */
    void (*preamble)(sim_chunk *chunk, const sim_record *record, sim_buffer *out);
    /* Ends the file. `shared` is the window that all the records have, or NULL. */
    void (*postscript)(const sim_window *shared, sim_buffer *out);
    /* Every row starts with this many bytes that separate it from the last. They are dropped from
     * the first of a record, or with a preamble, from the first of all. */
    size_t separator;
    /* Fails, with the reason, for a record of a suitable type that the format still cannot hold. */
    bool (*accepts)(const sim_chunk *chunk, const sim_record *record, sim_error *err);
    void (*open)(sim_chunk *chunk, const sim_record *record);
    void (*rows)(sim_chunk *chunk, const sim_record *record, sim_rows rows);
    void (*close)(sim_chunk *chunk, const sim_record *record);
} sim_format;

typedef struct {
    const sim_format *format;
    int digits;       /* significant, or 0 for as many as it takes */
    bool unguarded;   /* CSV does not guard text that a spreadsheet would run as a formula */
    bool window_once; /* JSON and bin write "same" for a window that repeats the last record's */
} sim_style;

/* Each ignores case, and is NULL if there is no such format. */
const sim_format *sim_format_named(const char *name);
const sim_format *sim_format_of_path(const char *path);

/* The heading of a record's key in a table whose columns are those of `view`. It is the key's name,
 * unless that is `sim` or a column's: then "key_" goes before it, as often as it takes to be free.
 * The text is the record's or the arena's. NULL means failure. */
const char *sim_key_heading(const sim_record *view, size_t key, sim_arena *arena, sim_error *err);

/* Whether rows have been written, so that the next needs a separator. A chunk does not know
 * until it has opened a record or written a row. */
typedef enum { SIM_ROWS_UNKNOWN, SIM_ROWS_NONE, SIM_ROWS_SOME } sim_rows_state;

/* The window that a run of records have in common, or NULL if they differ. */
typedef struct {
    sim_window *window;
    bool started; /* there is a record in the run */
} sim_shared_window;

/* A window together with its JSON. */
typedef struct sim_window_json sim_window_json;

/* The windows of the JSON or binary records that were opened in a chunk. */
typedef struct {
    bool started;                  /* there is such a record */
    sim_window_json *first, *last; /* NULL for a record with no window */
    size_t gap;      /* where in the text the writer is to put the first, or 0 if nowhere */
    size_t repeated; /* bytes that were spent on a window like the one before it */
} sim_chunk_windows;

/* A stretch of the output. It starts as {0}, and is given a style. */
struct sim_chunk {
    sim_style style;
    sim_buffer text;
    sim_buffer preamble;
    bool starts_with_separator; /* which the writer drops if no row came before */
    sim_rows_state state;       /* at the end of the text */

    sim_chunk_windows windows;
    sim_shared_window shared;

    sim_strings flat_columns; /* room for pixels, tiles and vertices, as plain rows */
    sim_block flat_rows;
    sim_buffer row_prefix; /* room for the cells that start every row of a table */
};

/* A record is written by opening it, giving all of sim_record_rows in slices, and closing it.
 * These calls may go to different chunks. */
bool sim_chunk_open(sim_chunk *chunk, const sim_record *record, sim_error *err);
bool sim_chunk_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows, sim_error *err);
bool sim_chunk_close(sim_chunk *chunk, const sim_record *record, sim_error *err);
void sim_chunk_free(sim_chunk *chunk);

/* Where chunks go. It starts as {0}, and is given a name, and a descriptor or memory. */
typedef struct {
    int fd;
    const char *name;
    sim_buffer *memory; /* if it is not NULL, the bytes are appended here and `fd` is not used */
    const sim_format *format; /* of the chunks so far */
    sim_buffer preamble;
    bool has_rows;
    sim_shared_window shared;
    sim_window_json *last_window; /* that of the last JSON or binary record, or NULL */
    uint64_t repeated;            /* bytes that were spent on a window like the one before it */
} sim_writer;

/* Writes the chunk, and empties it for further use. Chunks must come in the order of the output. */
bool sim_writer_put(sim_writer *writer, sim_chunk *chunk, sim_error *err);
/* Writes bytes that belong to no record, such as a picture. */
bool sim_writer_bytes(const sim_writer *writer, const char *bytes, size_t size, sim_error *err);
/* Writes what the format puts after the last record. It does not close the descriptor. */
bool sim_writer_finish(sim_writer *writer, sim_error *err);
void sim_writer_free(sim_writer *writer);

#endif
