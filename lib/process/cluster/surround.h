/* Regions that hold every place within a margin of a window, for parents to be drawn in. */
#ifndef SIM_PROCESS_CLUSTER_SURROUND_H
#define SIM_PROCESS_CLUSTER_SURROUND_H

#include "geom/window/window.h"

/* A new window: the bounding box, grown by the margin. */
sim_window *sim_box_around(const sim_window *window, double margin, sim_error *err);
/* A new window: that box is cut into about so many pixels, and those far from a planar window are
 * left out. It suits a coast or a river, which fills little of its box. */
sim_window *sim_mask_around(const sim_window *window, double margin, double pixels, sim_error *err);

#endif
