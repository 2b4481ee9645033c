#include "geom/extent.h"

static void set_bounds(sim_extent *extent, size_t dim, const double *lo, const double *hi)
{
    extent->dim = dim;
    for (size_t axis = 0; axis < dim; axis++) {
        extent->lo[axis] = lo ? lo[axis] : (double)INFINITY;
        extent->hi[axis] = hi ? hi[axis] : -(double)INFINITY;
    }
}

static void add_pixels(sim_extent *extent, const sim_image *image)
{
    size_t count = 0;
    for (size_t i = 0; i < sim_image_pixels(image); i++)
        count += isnan(image->value[i]) == 0;
    extent->count = (double)count;
    extent->area = extent->count * sim_image_step(image, 0) * sim_image_step(image, 1);
    set_bounds(extent, 2, image->lo, image->hi);
}

void sim_extent_start(sim_extent *extent, const sim_record *record)
{
    const sim_window *window = record->window;
    extent->count = record->type == SIM_WINDOW ? (double)NAN : 0;
    extent->area = record->type == SIM_WINDOW ? 0 : (double)NAN;
    set_bounds(extent, record->type == SIM_POINTS ? record->dim : 2, NULL, NULL);
    if (record->image)
        add_pixels(extent, record->image);
    if (window) {
        extent->area = window->area;
        set_bounds(extent, window->dim, window->lo, window->hi);
    }
    sim_extent_add(extent, record);
}

void sim_extent_add(sim_extent *extent, const sim_record *record)
{
    const sim_block *rows = &record->rows;
    extent->count += (double)rows->rows;
    for (size_t c = 0; !record->window && c < record->dim; c++) {
        const size_t axis = c % extent->dim; /* a segment has two ends */
        for (size_t i = 0; i < rows->rows; i++) {
            extent->lo[axis] = sim_min(extent->lo[axis], rows->column[c][i]);
            extent->hi[axis] = sim_max(extent->hi[axis], rows->column[c][i]);
        }
    }
}
