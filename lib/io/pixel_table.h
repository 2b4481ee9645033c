/* Images and masks from tables that have a row for each pixel's centre, as our CSV and R's
 * as.data.frame do. */
#ifndef SIM_IO_PIXEL_TABLE_H
#define SIM_IO_PIXEL_TABLE_H

#include "geom/record.h"

/* A new image from points, in any order, with the mark `value` or else just one mark; or NULL.
 * Pixels that have no row are missing. */
sim_image *sim_image_of_table(const sim_record *table, sim_error *err);

/* Sets `mask` to a new image if the points scan a grid line by line, as no boundary does, and
 * otherwise to NULL. A pixel is missing if its mark `value` or its only mark is, or if its mark
 * `inside` is false. */
bool sim_mask_of_table(const sim_record *table, sim_image **mask, sim_error *err);

#endif
