/* Turns records into bytes. Any thread can format any stretch of the output into a chunk, and the
 * chunks are then joined in order. */
#ifndef SIM_IO_WRITER_H
#define SIM_IO_WRITER_H

#include "core/buffer.h"
#include "geom/record.h"

typedef struct sim_chunk sim_chunk;

/* Any of the functions may be NULL. They write to chunk->text. */
typedef struct {
    const char *name;
    const char *extensions; /* each between dots: ".json.jsonl." */
    unsigned types;         /* a bit for each type of record that it can hold */
    char delimiter;
    bool blocks; /* its bytes show how the rows were cut up */
    /* A format with a preamble makes all its records one table, which `sim` alone tells apart. They
     * must all give the same preamble. */
    void (*preamble)(sim_chunk *chunk, const sim_record *record, sim_buffer *out);
    void (*postscript)(const sim_window *shared, sim_buffer *out); /* the records' one, or NULL */
    /* Every row starts with this many bytes that separate it from the last. They are dropped from
     * the first of a record, or with a preamble, from the first of all. */
    size_t separator;
    bool (*accepts)(const sim_chunk *chunk, const sim_record *record, sim_error *err);
    void (*open)(sim_chunk *chunk, const sim_record *record);
    void (*rows)(sim_chunk *chunk, const sim_record *record, sim_rows rows);
    void (*close)(sim_chunk *chunk, const sim_record *record);
} sim_format;

typedef struct {
    const sim_format *format;
    int digits;     /* significant, or 0 for as many as it takes */
    bool unguarded; /* CSV does not guard text that a spreadsheet would run as a formula */
} sim_style;

/* Each is NULL if there is none. */
const sim_format *sim_format_named(const char *name);
const sim_format *sim_format_of_path(const char *path);

typedef enum { SIM_ROWS_UNKNOWN, SIM_ROWS_NONE, SIM_ROWS_SOME } sim_rows_state;

/* The window that some records have in common, or NULL. */
typedef struct {
    sim_window *window;
    bool started;
} sim_shared_window;

/* It starts as {0}, and is given a style. */
struct sim_chunk {
    sim_style style;
    sim_buffer text;
    sim_buffer preamble;
    bool leads;           /* it starts with a separator, which may have to go */
    sim_rows_state state; /* whether a row at its end would need one */

    sim_window *window; /* the last one written, and its JSON */
    sim_buffer window_text;
    sim_shared_window shared;

    sim_strings flat_columns; /* room for pixels, tiles and vertices, as plain rows */
    sim_block flat_rows;
};

/* A record is written by opening it, giving all of sim_record_rows in slices, and closing it. */
bool sim_chunk_open(sim_chunk *chunk, const sim_record *record, sim_error *err);
bool sim_chunk_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows, sim_error *err);
bool sim_chunk_close(sim_chunk *chunk, const sim_record *record, sim_error *err);
void sim_chunk_free(sim_chunk *chunk);

/* Where chunks go. It starts as {0}, and is given a descriptor and a name. */
typedef struct {
    int fd;
    const char *name;
    const sim_format *format; /* of the chunks so far */
    sim_buffer preamble;
    bool has_rows;
    sim_shared_window shared;
} sim_writer;

/* Writes the chunk, and empties it. */
bool sim_writer_put(sim_writer *writer, sim_chunk *chunk, sim_error *err);
bool sim_writer_bytes(const sim_writer *writer, const char *bytes, size_t size, sim_error *err);
bool sim_writer_finish(sim_writer *writer, sim_error *err);
void sim_writer_free(sim_writer *writer);

#endif
