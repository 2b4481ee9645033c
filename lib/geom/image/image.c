#include "geom/image/image.h"

#include "core/memory.h"

#include <float.h>

static size_t bytes_for(size_t pixels)
{
    return sizeof(sim_image) + pixels * sizeof(double);
}

static bool check_frame(double columns, double rows, const double *lo, const double *hi,
                        sim_error *err)
{
    if (!(columns >= 1 && rows >= 1) || columns != floor(columns) || rows != floor(rows))
        return sim_fail(err, "an image cannot have %g columns and %g rows", columns, rows);
    if (columns * rows > SIM_MAX_PIXELS)
        return sim_fail(err, "an image of %.0f x %.0f is over the limit of %d pixels", columns,
                        rows, SIM_MAX_PIXELS);
    for (int axis = 0; axis < 2; axis++)
        if (!(lo[axis] < hi[axis]) || !isfinite(hi[axis] - lo[axis]))
            return sim_fail(err, "an image cannot reach from %c = %g to %g", "xy"[axis], lo[axis],
                            hi[axis]);
    return true;
}

sim_image *sim_image_new(double columns, double rows, const double *lo, const double *hi,
                         sim_error *err)
{
    if (!check_frame(columns, rows, lo, hi, err))
        return NULL;
    sim_image *image = sim_allocate(1, bytes_for((size_t)(columns * rows)), err);
    if (image)
        *image = (sim_image){{(size_t)columns, (size_t)rows}, {lo[0], lo[1]}, {hi[0], hi[1]}};
    return image;
}

sim_image *sim_image_copy(const sim_image *image, sim_error *err)
{
    const size_t bytes = bytes_for(sim_image_pixels(image));
    sim_image *copy = sim_allocate(1, bytes, err);
    return copy ? memcpy(copy, image, bytes) : NULL;
}

bool sim_image_range(const sim_image *image, const double *lo, const double *hi, double *least,
                     double *greatest)
{
    *least = INFINITY;
    *greatest = -INFINITY;
    bool gaps = false;
    size_t first[2], last[2];
    for (int axis = 0; axis < 2; axis++) {
        const double slack =
            8 * DBL_EPSILON * sim_max(fabs(image->lo[axis]), fabs(image->hi[axis]));
        const double from = lo[axis] + slack, to = sim_max(hi[axis] - slack, from);
        if (to < image->lo[axis] || lo[axis] > image->hi[axis])
            return true;
        gaps |= from < image->lo[axis] || hi[axis] - slack > image->hi[axis];
        first[axis] = sim_image_bin(image, axis, from);
        last[axis] = sim_image_bin(image, axis, to);
    }
    double low = INFINITY, high = -INFINITY;
    for (size_t row = first[1]; row <= last[1]; row++)
        for (size_t column = first[0]; column <= last[0]; column++) {
            const double value = image->value[row * image->size[0] + column];
            gaps |= isnan(value) != 0;
            low = sim_min(value, low);
            high = sim_max(value, high);
        }
    *least = low;
    *greatest = high;
    return gaps;
}
