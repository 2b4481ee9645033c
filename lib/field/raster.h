/* Fields as images. A pixel takes the value at its centre, and is inside a window if its centre
 * is. */
#ifndef SIM_FIELD_RASTER_H
#define SIM_FIELD_RASTER_H

#include "field/field.h"

/* An image of the window's bounding box: zero inside the window, and missing outside. */
sim_image *sim_raster_new(const sim_window *window, const size_t size[static 2], sim_error *err);
/* Makes the pixels outside the window missing. */
void sim_raster_clip(sim_image *image, const sim_window *window);

/* Gives each pixel that is not missing the value of a field of x and y. Only a random field needs
 * `rng`. A value that is not finite makes the pixel missing. Returns how many such values there
 * were, apart from those that stem from missing pixels in the field's own images. */
size_t sim_raster_paint(sim_image *image, const sim_field *field, sim_rng *rng);

#endif
