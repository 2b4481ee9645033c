/* Runs a text format's fast path, on several threads if the input is large.
 *
 * The coming bytes are cut into stretches where rows seem to start, and are parsed side by side. A
 * stretch counts only if it starts just where the one before it stopped. So the rows are those that
 * one thread finds, and every oddity is left to the format's slow path.
 *
 * Each thread reads its own stretches of a file, which keeps them in its cache. Of a pipe, only
 * what is in the buffer is shared out. The same bytes are read however many threads there are, so
 * neither messages nor waiting depend on that. */
#ifndef SIM_IO_FAST_ROWS_H
#define SIM_IO_FAST_ROWS_H

#include "io/reader.h"

/* The rows that start from `at` and before `stop`, in text that has NULs after its `end`. */
typedef struct {
    const char *at, *stop, *end;
} sim_row_text;

typedef struct {
    /* Appends rows until the block has `limit`, or one is not plain or is cut off. Returns the end
     * of the last. */
    const char *(*scan)(const sim_reader *reader, sim_row_text text, sim_block *block, size_t limit,
                        sim_error *err);
    /* A guess at where the next row starts, or `end`. */
    const char *(*next_row)(const char *at, const char *end);
} sim_fast_path;

/* Appends rows until the block has `limit`, for which it has room. If it has fewer, the source is
 * at a row for the slow path. */
bool sim_read_fast_rows(sim_reader *reader, const sim_fast_path *path, sim_block *block,
                        size_t limit, sim_error *err);
/* Frees the rows that were parsed ahead, if any. */
void sim_close_fast_rows(sim_reader *reader);

#endif
