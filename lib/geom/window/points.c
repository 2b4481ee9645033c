/* Points in windows: testing them and drawing them. */
#include "core/cpu.h"
#include "geom/window/window.h"
#include "random/variates.h"

enum { FEWEST_FOR_VECTORS = 64 };

bool sim_mask_contains(const sim_window *window, double x, double y)
{
    const double s = window->slack;
    const sim_image *mask = window->mask;
    return !isnan(sim_image_at(mask, x - s, y - s)) || !isnan(sim_image_at(mask, x + s, y + s)) ||
           !isnan(sim_image_at(mask, x - s, y + s)) || !isnan(sim_image_at(mask, x + s, y - s));
}

/* sim_window_contains for a box, with no branch to mispredict. */
SIM_PORTABLE void test_rectangle(const sim_window *window, const double *x, const double *y,
                                 size_t count, bool *inside)
{
    const double left = window->lo[0] - window->slack, right = window->hi[0] + window->slack,
                 bottom = window->lo[1] - window->slack, top = window->hi[1] + window->slack;
    for (size_t i = 0; i < count; i++)
        inside[i] = (x[i] >= left) & (x[i] <= right) & (y[i] >= bottom) & (y[i] <= top);
}

SIM_FOR_EVERY_PATH(test_rectangle,
                   (const sim_window *window, const double *x, const double *y, size_t count,
                    bool *inside),
                   window, x, y, count, inside)

size_t sim_window_test(const sim_window *window, sim_rows rows, bool *inside)
{
    const double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    const sim_path path = rows.count < FEWEST_FOR_VECTORS ? SIM_PLAIN_PATH : sim_cpu_path();
    if (window->kind == SIM_BOX)
        SIM_ON_PATH(path, test_rectangle, window, x, y, rows.count, inside);
    else
        for (size_t i = 0; i < rows.count; i++)
            inside[i] = sim_window_contains(window, x[i], y[i]);
    for (size_t axis = 2; axis < window->dim; axis++) {
        const double *z = sim_rows_column(rows, axis);
        for (size_t i = 0; i < rows.count; i++)
            inside[i] &= (z[i] >= window->lo[axis]) & (z[i] <= window->hi[axis]);
    }
    size_t outside = 0;
    for (size_t i = 0; i < rows.count; i++)
        outside += !inside[i];
    return outside;
}

void sim_window_clip(const sim_window *window, sim_block *block, size_t first)
{
    const sim_rows all = sim_rows_from(block, first);
    block->rows = first;
    for (size_t done = 0; done < all.count; done += SIM_BLOCK_ROWS) {
        const sim_rows rows = sim_rows_slice(all, done, SIM_BLOCK_ROWS);
        bool inside[SIM_BLOCK_ROWS];
        if (sim_window_test(window, rows, inside) == 0 && block->rows == rows.first)
            block->rows += rows.count;
        else
            sim_block_pack(block, rows, inside);
    }
}

bool sim_window_sample(const sim_window *window, sim_rng *rng, size_t count, sim_block *out,
                       sim_error *err)
{
    if (!sim_block_reserve(out, count, err))
        return false;
    for (const size_t end = out->rows + count; out->rows < end;) {
        const size_t first = out->rows, batch = sim_min_size(end - first, SIM_BLOCK_ROWS);
        out->rows += batch;
        if (window->kind == SIM_BOX) {
            for (size_t axis = 0; axis < window->dim; axis++)
                sim_uniform_fill(rng, window->lo[axis], window->hi[axis], out->column[axis] + first,
                                 batch);
            continue;
        }
        uint32_t chosen[SIM_BLOCK_ROWS];
        sim_trapezoids_sample(window->pieces.at, &window->by_area, rng, batch,
                              out->column[0] + first, out->column[1] + first, chosen);
        if (window->kind == SIM_DISC)
            sim_window_clip(window, out, first);
    }
    return true;
}
