/* Runs a text format's fast path, on several threads if the input is large.
 *
 * The bytes in the buffer are cut into stretches where rows seem to start, and are parsed side by
 * side. A stretch counts only if it starts just where the one before it stopped. So the rows are
 * those that one thread finds, and every oddity is left to the format's slow path. Nothing is read
 * for the threads' sake, so neither messages nor waiting depend on their number. */
#ifndef SIM_IO_FAST_ROWS_H
#define SIM_IO_FAST_ROWS_H

#include "io/reader.h"

typedef struct {
    /* Appends the rows from `at` that start before `stop`, until the block has `limit`, or a row
     * is not plain or not wholly in the buffer. Returns the end of the last. */
    const char *(*scan)(const sim_reader *reader, const char *at, const char *stop,
                        sim_block *block, size_t limit, sim_error *err);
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
