/* Too many points to draw, as an image of their number per unit area. They may come in blocks. */
#ifndef SIM_PLOT_DENSITY_H
#define SIM_PLOT_DENSITY_H

#include "geom/window/window.h"

/* A new image of fine pixels over the window, in which to count points. free() ends it. */
sim_image *sim_density_start(const sim_window *window, sim_error *err);
/* Counts each point in its pixel. */
void sim_density_add(sim_image *counts, sim_rows points);
/* A new image of the intensity, with the counts merged into pixels large enough not to be mere
 * noise. */
sim_image *sim_density_finish(const sim_image *counts, const sim_window *window, sim_error *err);

#endif
