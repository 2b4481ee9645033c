#include "geom/record_screen.h"

/* Tests up to a block's worth of rows, and counts those outside. A segment goes by its two ends. */
static size_t test_rows(const sim_record *record, sim_rows rows, bool *inside)
{
    size_t outside = sim_window_test(record->window, rows, inside);
    for (size_t i = 0; record->type == SIM_SEGMENTS && i < rows.count; i++)
        if (inside[i] && !sim_window_contains(record->window, sim_rows_column(rows, 2)[i],
                                              sim_rows_column(rows, 3)[i])) {
            inside[i] = false;
            outside++;
        }
    return outside;
}

size_t sim_drop_outside(const sim_record *record, sim_block *block, size_t first,
                        sim_point *example)
{
    const sim_rows all = sim_rows_from(block, first);
    block->rows = first;
    for (size_t done = 0; done < all.count; done += SIM_BLOCK_ROWS) {
        const sim_rows rows = sim_rows_slice(all, done, SIM_BLOCK_ROWS);
        bool inside[SIM_BLOCK_ROWS];
        const bool whole = block->rows == rows.first, clean = test_rows(record, rows, inside) == 0;
        if (whole && clean) {
            block->rows += rows.count;
            continue;
        }
        if (whole) {
            const size_t i = (size_t)((bool *)memchr(inside, false, rows.count) - inside);
            *example = (sim_point){sim_rows_column(rows, 0)[i], sim_rows_column(rows, 1)[i]};
        }
        sim_block_pack(block, rows, inside);
    }
    return first + all.count - block->rows;
}
