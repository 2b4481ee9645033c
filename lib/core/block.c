#include "core/block.h"

static void free_columns(sim_block *block)
{
    for (size_t c = 0; c < block->width; c++)
        free(block->column[c]);
    free(block->column);
    *block = (sim_block){.labels = block->labels};
}

bool sim_block_reset(sim_block *block, size_t width, sim_error *err)
{
    block->rows = 0;
    sim_arena_clear(&block->labels);
    if (block->column && block->width == width)
        return true;
    free_columns(block);
    block->column = SIM_NEW(double *, width, err);
    block->width = block->column ? width : 0;
    return block->column && sim_block_reserve(block, 1, err);
}

bool sim_block_reserve(sim_block *block, size_t more, sim_error *err)
{
    if (more <= block->capacity - block->rows)
        return true;
    if (more > PTRDIFF_MAX)
        return sim_out_of_memory(err);
    const size_t wanted = block->rows + more;
    size_t capacity = wanted;
    for (size_t c = 0; c < block->width; c++) {
        capacity = block->capacity;
        block->column[c] = sim_grow(block->column[c], &capacity, wanted, sizeof(double), err);
        if (capacity < wanted)
            return false;
    }
    block->capacity = capacity;
    return true;
}

void sim_block_free(sim_block *block)
{
    free_columns(block);
    sim_arena_free(&block->labels);
}

bool sim_block_push(sim_block *block, const double *row, sim_error *err)
{
    if (!sim_block_reserve(block, 1, err))
        return false;
    for (size_t c = 0; c < block->width; c++)
        block->column[c][block->rows] = row[c];
    block->rows++;
    return true;
}

bool sim_block_append(sim_block *block, sim_rows rows, sim_error *err)
{
    if (!sim_block_reserve(block, rows.count, err))
        return false;
    for (size_t c = 0; c < sim_min_size(block->width, rows.width); c++)
        memcpy(block->column[c] + block->rows, sim_rows_column(rows, c),
               rows.count * sizeof(double));
    block->rows += rows.count;
    return true;
}

bool sim_block_adopt(sim_block *block, sim_rows rows, size_t dim, sim_error *err)
{
    /* A label that many rows share is mostly copied just once. */
    struct {
        uint64_t original;
        double copy;
    } recent[64] = {{0}};
    bool ok = sim_block_append(block, rows, err);
    for (size_t c = dim; ok && c < sim_min_size(block->width, rows.width); c++)
        for (size_t i = block->rows - rows.count; ok && i < block->rows; i++) {
            double *cell = &block->column[c][i];
            if (!sim_cell_label(*cell))
                continue;
            const size_t k = sim_mix(sim_bits_of(*cell)) % SIM_COUNT(recent);
            if (recent[k].original != sim_bits_of(*cell)) {
                recent[k].original = sim_bits_of(recent[k].copy = *cell);
                ok = sim_cell_keep(&recent[k].copy, &block->labels, err);
            }
            *cell = recent[k].copy;
        }
    return ok;
}

/* Copies every row and advances past the kept ones, as a branch on keep[i] would
 * be unpredictable. */
void sim_block_pack(sim_block *block, sim_rows rows, const bool *keep)
{
    size_t kept = 0;
    for (size_t c = 0; c < sim_min_size(block->width, rows.width); c++) {
        const double *source = sim_rows_column(rows, c);
        double *target = block->column[c] + block->rows;
        kept = 0;
        for (size_t i = 0; i < rows.count; i++) {
            target[kept] = source[i];
            kept += keep[i];
        }
    }
    block->rows += kept;
}

bool sim_block_append_if(sim_block *block, sim_rows rows, const bool *keep, sim_error *err)
{
    if (!sim_block_reserve(block, rows.count, err))
        return false;
    sim_block_pack(block, rows, keep);
    return true;
}

void sim_block_retain(sim_block *block, size_t first, const bool *keep)
{
    const sim_rows rows = sim_rows_from(block, first);
    block->rows = first;
    sim_block_pack(block, rows, keep);
}
