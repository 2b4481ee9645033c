/* Random sets and images. A set is a record of type SIM_WINDOW, with no window if it is empty. */
#ifndef SIM_PROCESS_TESSELLATION_MOSAIC_H
#define SIM_PROCESS_TESSELLATION_MOSAIC_H

#include "field/field.h"
#include "process/model.h"

/* The mosaic random set: the union of a random choice of the input's tiles. Each is chosen
 * independently, with the probability that `p` gives for its row. Here and below, fields are
 * borrowed. */
sim_model *sim_mosaic_set_model(const sim_field *p, sim_error *err);

/* The mosaic random field: an image of the window's bounding box, in which each of the input's
 * tiles has one draw of `value` for its row. */
sim_model *sim_mosaic_field_model(const sim_field *value, const size_t size[static 2],
                                  sim_window *window, sim_error *err);

/* An image with a draw of the field, a function of x and y, in each pixel of the window. */
sim_model *sim_noise_model(const sim_field *value, const size_t size[static 2], sim_window *window,
                           sim_error *err);

/* The union of a random choice of the window's connected components, each kept with probability p.
 * A mask's pixels are joined by their sides, and if `diagonal` by their corners too. The window may
 * be NULL, for the empty set. */
sim_model *sim_clump_model(double p, bool diagonal, sim_window *window, sim_error *err);

/* Sets `region` to the mask of the pixels that are neither missing nor equal to `background`, or to
 * NULL if there are none. */
bool sim_foreground(const sim_image *image, double background, sim_window **region, sim_error *err);

#endif
