/* Windows for tessellations: one that polygonal tiles can fill, and the union of given tiles. */
#ifndef SIM_GEOM_WINDOW_DERIVE_H
#define SIM_GEOM_WINDOW_DERIVE_H

#include "geom/window/window.h"

/* A window that polygons can fill: a disc becomes a polygon of 1024 sides with the same area. */
sim_window *sim_window_polygonal(sim_window *window, sim_error *err);

/* The union of one or more valid tiles. It is fastest if they share whole edges. */
sim_window *sim_window_of_tiles(const sim_shape *tiles, size_t count, sim_error *err);

#endif
