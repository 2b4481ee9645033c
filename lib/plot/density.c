#include "plot/density.h"

enum { FINEST = 512, MOST_MERGED = 16, POINTS_PER_PIXEL = 50, PROBES = 4 };

sim_image *sim_density_start(const sim_window *window, sim_error *err)
{
    const double width = window->hi[0] - window->lo[0], height = window->hi[1] - window->lo[1];
    const double block = sim_max(width, height) * MOST_MERGED / FINEST;
    return sim_image_new(MOST_MERGED * sim_max(round(width / block), 1),
                         MOST_MERGED * sim_max(round(height / block), 1), window->lo, window->hi,
                         err);
}

void sim_density_add(sim_image *counts, sim_rows points)
{
    const double *x = sim_rows_column(points, 0), *y = sim_rows_column(points, 1);
    for (size_t i = 0; i < points.count; i++)
        counts->value[sim_image_bin(counts, 1, y[i]) * counts->size[0] +
                      sim_image_bin(counts, 0, x[i])]++;
}

/* The side of a square of pixels that holds enough points, where there are any. */
static size_t pixels_to_merge(const sim_image *counts)
{
    double points = 0, pairs = 0;
    for (size_t i = 0; i < sim_image_pixels(counts); i++) {
        points += counts->value[i];
        pairs += counts->value[i] * (counts->value[i] - 1);
    }
    size_t side = 1;
    while (side < MOST_MERGED && (double)(side * side) * pairs < POINTS_PER_PIXEL * points)
        side *= 2;
    return side;
}

/* The share of a pixel that is in the window. Unless counts are divided by it, the edge looks
 * sparse. */
static double coverage(const sim_image *image, const sim_window *window, size_t column, size_t row)
{
    double inside = 0;
    for (int i = 0; i < PROBES; i++)
        for (int j = 0; j < PROBES; j++)
            inside += sim_window_contains(
                window, sim_image_coordinate(image, 0, (double)column + (i + 0.5) / PROBES),
                sim_image_coordinate(image, 1, (double)row + (j + 0.5) / PROBES));
    return inside / (PROBES * PROBES);
}

sim_image *sim_density_finish(const sim_image *counts, const sim_window *window, sim_error *err)
{
    const size_t side = pixels_to_merge(counts), columns = counts->size[0] / side,
                 rows = counts->size[1] / side;
    sim_image *density = sim_image_new((double)columns, (double)rows, counts->lo, counts->hi, err);
    if (!density)
        return NULL;
    for (size_t row = 0; row < counts->size[1]; row++)
        for (size_t column = 0; column < counts->size[0]; column++)
            density->value[row / side * columns + column / side] +=
                counts->value[row * counts->size[0] + column];
    const double area = sim_image_step(density, 0) * sim_image_step(density, 1);
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            density->value[row * columns + column] /=
                area * sim_max(coverage(density, window, column, row), 0.5);
    return density;
}
