/* A raster of numbers. A pixel's value holds all over the pixel, and NaN is missing. */
#ifndef SIM_GEOM_IMAGE_IMAGE_H
#define SIM_GEOM_IMAGE_IMAGE_H

#include "core/error.h"
#include "core/numeric.h"

enum { SIM_MAX_PIXELS = 1 << 30 };

typedef struct {
    size_t size[2]; /* columns and rows */
    double lo[2], hi[2];
    double value[]; /* by rows, from the bottom */
} sim_image;

/* A new image of zeros over the rectangle from lo to hi. The caller frees it with free(). */
sim_image *sim_image_new(double columns, double rows, const double *lo, const double *hi,
                         sim_error *err);
sim_image *sim_image_copy(const sim_image *image, sim_error *err);

static inline size_t sim_image_pixels(const sim_image *image)
{
    return image->size[0] * image->size[1];
}

/* A pixel's width, for axis 0, or its height. */
static inline double sim_image_step(const sim_image *image, int axis)
{
    return (image->hi[axis] - image->lo[axis]) / (double)(int64_t)image->size[axis];
}

/* The coordinate that is `pixels` along the axis: i for an edge, i + 0.5 for a centre. */
static inline double sim_image_coordinate(const sim_image *image, int axis, double pixels)
{
    return sim_min(image->lo[axis] + pixels * sim_image_step(image, axis), image->hi[axis]);
}

/* The column or row nearest to a coordinate. */
static inline size_t sim_image_bin(const sim_image *image, int axis, double value)
{
    return sim_bin((value - image->lo[axis]) / sim_image_step(image, axis), image->size[axis]);
}

/* Finds the edge between pixels that is nearest the middle of a range, on the image's lattice
 * continued without end. Returns whether it cuts the range by more than round-off. */
static inline bool sim_image_edge_between(const sim_image *image, int axis, double from, double to,
                                          double *edge)
{
    const double step = sim_image_step(image, axis);
    *edge = image->lo[axis] + step * round(((from + to) / 2 - image->lo[axis]) / step);
    return sim_min(*edge - from, to - *edge) > 1e-6 * step;
}

/* The value of the pixel that contains (x, y), or NaN outside the image. */
static inline double sim_image_at(const sim_image *image, double x, double y)
{
    if (!(x >= image->lo[0] && x <= image->hi[0] && y >= image->lo[1] && y <= image->hi[1]))
        return NAN;
    return image->value[sim_image_bin(image, 1, y) * image->size[0] + sim_image_bin(image, 0, x)];
}

/* Finds the least and greatest values in a box; with none, least > greatest. Returns whether some
 * of the box is missing or outside the image. Pixels that only touch the box do not count. */
bool sim_image_range(const sim_image *image, const double *lo, const double *hi, double *least,
                     double *greatest);

#endif
