/* Models whose results are tessellations: convex cells, cut to the window. */
#ifndef SIM_PROCESS_TESSELLATION_TESSELLATION_H
#define SIM_PROCESS_TESSELLATION_TESSELLATION_H

#include "geom/tessellation/clip_cell.h"
#include "process/model.h"

/* A grid over the window's bounding box, read like a page, with the columns `row` and `column`. */
sim_model *sim_quadrat_model(const double count[static 2], sim_window *window, sim_error *err);

/* For each of the input's points, the part of the window that is nearest to it. The columns are
 * `site_x`, `site_y` and the points' marks. */
sim_model *sim_dirichlet_model(const sim_record *input, sim_window *window, sim_error *err);

/* Such a model embeds this first. */
typedef struct {
    sim_model model;
    sim_cell_clipper clipper;
} sim_tessellator;

/* A tessellation is held whole, at some 200 bytes a tile, so there is a limit to their number. */
bool sim_tessellator_check_count(double tiles, sim_error *err);

/* Sets the head, which has no columns yet, and `destroy`. */
bool sim_tessellator_init(sim_tessellator *tiling, sim_window *window, sim_error *err);

/* Moves a tile into the record with its row of properties, unless it is empty. It is left as {0}.
 */
bool sim_tessellator_add(sim_record *record, sim_shape *tile, const double *row, sim_error *err);

#endif
