/* Too many points to draw, as an image of their number per unit area. They may come in blocks. */
#ifndef SIM_PLOT_DENSITY_H
#define SIM_PLOT_DENSITY_H

#include "geom/window/window.h"

/* Fine pixels over the window, all zero. free() ends them. */
sim_image *sim_density_start(const sim_window *window, sim_error *err);
void sim_density_add(sim_image *counts, sim_rows points);
/* A new image, with pixels that are large enough not to be mere noise. */
sim_image *sim_density_finish(const sim_image *counts, const sim_window *window, sim_error *err);

#endif
