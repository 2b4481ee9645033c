/* Models whose results are tessellations: convex cells, cut to the window. */
#ifndef SIM_PROCESS_TESSELLATION_TESSELLATION_H
#define SIM_PROCESS_TESSELLATION_TESSELLATION_H

#include "geom/tessellation/clip_cell.h"
#include "process/model.h"

/* A grid of count[0] by count[1] quadrats over the window's bounding box, in rows from the top
 * left, with the columns `row` and `column`. */
sim_model *sim_quadrat_model(const double count[static 2], sim_window *window, sim_error *err);

/* The Dirichlet (Voronoi) tessellation: for each of the input's points, the part of the window that
 * is nearest to it. The columns are `site_x`, `site_y` and the points' marks. */
sim_model *sim_dirichlet_model(const sim_record *input, sim_window *window, sim_error *err);

/* What the tessellation models share. Each has this as the first member of its struct. */
typedef struct {
    sim_model model;
    sim_cell_clipper clipper;
} sim_tessellator;

/* Fails if there would be too many tiles. A tessellation is held whole, at some 200 bytes a
 * tile. */
bool sim_tessellator_check_count(double tiles, sim_error *err);

/* Prepares to clip cells to the window. Sets the model's `destroy`, and its head, with no columns
 * yet. */
bool sim_tessellator_init(sim_tessellator *tessellator, sim_window *window, sim_error *err);

/* Moves a tile into the record with its row of properties, or drops it if it is empty. Either way
 * `tile` is left as {0}. */
bool sim_tessellator_add(sim_record *record, sim_shape *tile, const double *row, sim_error *err);

#endif
