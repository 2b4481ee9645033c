/* The region that a pattern lives in. A window never changes, and is shared by counting its users.
 * Its boundary belongs to it, to within round-off. */
#ifndef SIM_GEOM_WINDOW_WINDOW_H
#define SIM_GEOM_WINDOW_WINDOW_H

#include "core/block.h"
#include "geom/image/image.h"
#include "geom/index/bounds.h"
#include "geom/polygon/locator.h"
#include "geom/polygon/trapezoid.h"

#include <stdatomic.h>

typedef enum { SIM_BOX, SIM_DISC, SIM_POLYGON, SIM_MASK } sim_window_kind;

typedef struct {
    sim_window_kind kind;
    size_t dim; /* only a box may have more than 2; a rectangle is a box */
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM]; /* the bounding box */
    double area;                             /* or volume */
    double slack;                            /* round-off in a planar coordinate */

    sim_trapezoids pieces; /* they tile the first two axes, and overhang a disc a little */
    sim_alias by_area;     /* picks a piece in proportion to its area */

    sim_point centre; /* of a disc */
    double radius;
    sim_shape shape; /* of a polygon, valid */
    sim_locator locator;
    sim_image *mask; /* NaN outside */

    atomic_size_t users;
} sim_window;

/* A new window has one user, the caller, who ends it with sim_window_release. */
sim_window *sim_window_box(size_t dim, const double *lo, const double *hi, sim_error *err);
/* The unit square. */
sim_window *sim_window_unit(sim_error *err);
sim_window *sim_window_disc(sim_point centre, double radius, sim_error *err);
/* Takes the shape over, even if it fails, and repairs it as sim_shape_repair does. An axis-aligned
 * rectangle gives a box. */
sim_window *sim_window_polygon(sim_shape *shape, bool repair, sim_error *err);
/* The window of an image's pixels that are not missing; a box if that is all of them. */
sim_window *sim_window_mask(const sim_image *image, sim_error *err);

/* Counts one more user of a window, and returns it. NULL is allowed. */
sim_window *sim_window_retain(sim_window *window);
/* Counts one user fewer, and frees the window after the last. NULL is allowed. */
void sim_window_release(sim_window *window);

static inline bool sim_window_is_rectangle(const sim_window *window)
{
    return window->kind == SIM_BOX && window->dim == 2;
}

/* The window's bounding box and volume, for a neighbour grid. */
static inline sim_domain sim_window_domain(const sim_window *window)
{
    return (sim_domain){window->dim, window->lo, window->hi, window->area};
}

/* The part of sim_window_contains that is for masks. */
bool sim_mask_contains(const sim_window *window, double x, double y);

/* Whether the window contains a point. A box of more dimensions is tested on its first two axes. */
static inline bool sim_window_contains(const sim_window *window, double x, double y)
{
    const double slack = window->slack;
    if (!((x >= window->lo[0] - slack) & (x <= window->hi[0] + slack) &
          (y >= window->lo[1] - slack) & (y <= window->hi[1] + slack)))
        return false;
    switch (window->kind) {
    case SIM_DISC:
        return sim_square(x - window->centre.x) + sim_square(y - window->centre.y) <=
               sim_square(window->radius + slack);
    case SIM_POLYGON:
        return sim_locator_contains(&window->locator, x, y);
    case SIM_MASK:
        return sim_mask_contains(window, x, y);
    default:
        return true;
    }
}

/* The same for a window in the plane or in three dimensions, on all its axes. */
static inline bool sim_window_holds(const sim_window *window, const double *point)
{
    return sim_window_contains(window, point[0], point[1]) &&
           (window->dim == 2 || (point[2] >= window->lo[2] && point[2] <= window->hi[2]));
}

/* Sets inside[i] for each row, on all the window's axes. Returns how many are outside. */
size_t sim_window_test(const sim_window *window, sim_rows rows, bool *inside);
/* Of the rows from `first` on, drops those outside. */
void sim_window_clip(const sim_window *window, sim_block *block, size_t first);

/* Appends `count` rows, with independent uniform points in their first columns. */
bool sim_window_sample(const sim_window *window, sim_rng *rng, size_t count, sim_block *out,
                       sim_error *err);

/* Adds a planar window's boundary to a shape. A disc becomes a polygon of 256 sides. */
bool sim_window_outline(const sim_window *window, sim_shape *shape, sim_error *err);
/* The window dilated by a distance, or eroded by a negative one. A box stays a box, and a disc a
 * disc. */
sim_window *sim_window_dilate(sim_window *window, double distance, sim_error *err);
/* The window's bounding box, stretched by a factor about its centre. */
sim_window *sim_window_scale(const sim_window *window, double factor, sim_error *err);
/* The part that two windows have in common. It is an error if there is none. */
sim_window *sim_window_intersect(sim_window *a, sim_window *b, sim_error *err);
/* Whether `outer` holds all of `inner`, but for round-off. */
bool sim_window_covers(sim_window *outer, sim_window *inner, bool *covers, sim_error *err);

#endif
