/* Rows, stored by column. Coordinates come first, and are plain numbers; marks are cells. */
#ifndef SIM_CORE_BLOCK_H
#define SIM_CORE_BLOCK_H

#include "core/cell.h"

/* Rows stream in blocks of this many. Random streams are keyed by block, so it is fixed. */
enum { SIM_BLOCK_ROWS = 4096 };

/* A growable table of rows. It starts as {0}. */
typedef struct {
    size_t width, rows, capacity;
    double **column;
    sim_arena labels; /* for the labels of its own cells; others may point elsewhere */
} sim_block;

/* Empties the block and sets its width, keeping what memory it can. */
bool sim_block_reset(sim_block *block, size_t width, sim_error *err);
/* Makes room for `more` rows after the present ones. */
bool sim_block_reserve(sim_block *block, size_t more, sim_error *err);
void sim_block_free(sim_block *block);

/* Appends a row of block->width cells. */
bool sim_block_push(sim_block *block, const double *row, sim_error *err);

/* Appends a row of which only x and y are set. */
static inline bool sim_block_push_xy(sim_block *block, double x, double y, sim_error *err)
{
    if (block->rows == block->capacity && !sim_block_reserve(block, 1, err))
        return false;
    block->column[0][block->rows] = x;
    block->column[1][block->rows++] = y;
    return true;
}

/* Some consecutive rows of a block, borrowed. */
typedef struct {
    double *const *column;
    size_t width, first, count;
} sim_rows;

/* A block's rows from `first` to its end. */
static inline sim_rows sim_rows_from(const sim_block *block, size_t first)
{
    return (sim_rows){block->column, block->width, first, block->rows - first};
}

/* At most `count` of the rows, after the first `skip`. */
static inline sim_rows sim_rows_slice(sim_rows rows, size_t skip, size_t count)
{
    skip = sim_min_size(skip, rows.count);
    rows.first += skip;
    rows.count = sim_min_size(count, rows.count - skip);
    return rows;
}

static inline double *sim_rows_column(sim_rows rows, size_t column)
{
    return rows.column[column] + rows.first;
}

/* Appends rows, in the columns that they and the block both have. Labels are not copied, so their
 * arena must outlive the block's use of them. */
bool sim_block_append(sim_block *block, sim_rows rows, sim_error *err);
/* Appends rows as sim_block_append does, and copies the labels of the columns from `dim` on. */
bool sim_block_adopt(sim_block *block, sim_rows rows, size_t dim, sim_error *err);
/* As sim_block_append, for the rows i with keep[i]. */
bool sim_block_append_if(sim_block *block, sim_rows rows, const bool *keep, sim_error *err);
/* Appends the rows i with keep[i] to a block that has room for all the rows already. They may be
 * the block's own, at or past its end. */
void sim_block_pack(sim_block *block, sim_rows rows, const bool *keep);
/* Of the rows from `first` on, drops those without keep[row - first]. */
void sim_block_retain(sim_block *block, size_t first, const bool *keep);

#endif
