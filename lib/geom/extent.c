#include "geom/extent.h"

static void set_bounds(sim_extent *summary, size_t dim, const double *lo, const double *hi)
{
    summary->dim = dim;
    for (size_t axis = 0; axis < dim; axis++) {
        summary->lo[axis] = lo ? lo[axis] : (double)INFINITY;
        summary->hi[axis] = hi ? hi[axis] : -(double)INFINITY;
    }
}

static void add_pixels(sim_extent *summary, const sim_image *image)
{
    size_t count = 0;
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        count += isnan(image->value[i]) == 0;
    summary->count = (double)count;
    summary->area = summary->count * sim_image_step(image, 0) * sim_image_step(image, 1);
    set_bounds(summary, 2, image->lo, image->hi);
}

void sim_extent_start(sim_extent *summary, const sim_record *record)
{
    const sim_window *window = record->window;
    summary->count = record->type == SIM_WINDOW ? (double)NAN : 0;
    summary->area = record->type == SIM_WINDOW ? 0 : (double)NAN;
    set_bounds(summary, record->type == SIM_POINTS ? record->dim : 2, NULL, NULL);
    if (record->image)
        add_pixels(summary, record->image);
    if (window) {
        summary->area = window->area;
        set_bounds(summary, window->dim, window->lo, window->hi);
    }
    sim_extent_add(summary, record);
}

void sim_extent_add(sim_extent *summary, const sim_record *record)
{
    const sim_block *rows = &record->rows;
    summary->count += (double)rows->rows;
    for (size_t c = 0; !record->window && c < record->dim; c++) {
        const size_t axis = c % summary->dim; /* a segment has two ends */
        for (size_t i = 0; i < rows->rows; i++) {
            summary->lo[axis] = sim_min(summary->lo[axis], rows->column[c][i]);
            summary->hi[axis] = sim_max(summary->hi[axis], rows->column[c][i]);
        }
    }
}
