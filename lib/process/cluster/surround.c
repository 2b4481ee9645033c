#include "process/cluster/surround.h"

#include "process/cluster/rect.h"

sim_window *sim_box_around(const sim_window *window, double margin, sim_error *err)
{
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
    for (size_t axis = 0; axis < window->dim; axis++) {
        lo[axis] = window->lo[axis] - margin;
        hi[axis] = window->hi[axis] + margin;
    }
    return sim_window_box(window->dim, lo, hi, err);
}

/* Adds 1 to the pixels that are within a margin of a band's bounding box. The image holds
 * differences along both axes, so only the corners change. */
static void mark(sim_image *image, const sim_trapezoid *band, double margin)
{
    double lo[2], hi[2];
    sim_trapezoid_bounds(band, lo, hi);
    size_t edge[2][2];
    for (int axis = 0; axis < 2; axis++) {
        edge[axis][0] = sim_image_bin(image, axis, lo[axis] - margin);
        edge[axis][1] = sim_image_bin(image, axis, hi[axis] + margin) + 1;
    }
    for (int j = 0; j < 2; j++)
        for (int i = 0; i < 2; i++)
            if (edge[0][i] < image->size[0] && edge[1][j] < image->size[1])
                image->value[edge[1][j] * image->size[0] + edge[0][i]] += i == j ? 1 : -1;
}

/* Sums the differences, and makes the pixels that were never marked missing. */
static void sum_marks(sim_image *image)
{
    const size_t width = image->size[0], pixels = sim_image_pixels(image);
    for (size_t first = 0; first < pixels; first += width) {
        double run = 0;
        for (size_t i = first; i < first + width; i++) {
            run += image->value[i];
            image->value[i] = run + (first ? image->value[i - width] : 0);
        }
    }
    for (size_t i = 0; i < pixels; i++)
        image->value[i] = image->value[i] > 0 ? 1 : (double)NAN;
}

sim_window *sim_mask_around(const sim_window *window, double margin, double pixels, sim_error *err)
{
    const sim_bounds box = sim_rect_around(window, margin);
    const double side = sqrt(sim_rect_area(&box) / pixels);
    sim_image *image = sim_image_new(ceil(sim_clamp((box.hi[0] - box.lo[0]) / side, 1, pixels)),
                                     ceil(sim_clamp((box.hi[1] - box.lo[1]) / side, 1, pixels)),
                                     box.lo, box.hi, err);
    if (!image)
        return NULL;
    for (size_t i = 0; i < window->pieces.size; i++) {
        const sim_trapezoid *piece = &window->pieces.at[i];
        const size_t bands = (size_t)(piece->height / sim_image_step(image, 1)) + 1;
        for (size_t k = 0; k < bands; k++) {
            const sim_trapezoid band = sim_trapezoid_band(piece, (double)k / (double)bands,
                                                          (double)(k + 1) / (double)bands);
            mark(image, &band, margin);
        }
    }
    sum_marks(image);
    sim_window *mask = sim_window_mask(image, err);
    free(image);
    return mask;
}
