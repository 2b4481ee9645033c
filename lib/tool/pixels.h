/* What the tools that make images share: `dim`, and the choice of pixels without it. */
#ifndef SIM_TOOL_PIXELS_H
#define SIM_TOOL_PIXELS_H

#include "tool/job.h"

/* The table of a sim_number_list. */
extern const sim_param sim_dim_params[];

/* The counts across and up from a parameter's NX[,NY]. NY is NX by default. */
bool sim_grid_size(const char *name, sim_number_list list, double count[static 2], sim_error *err);

/* The columns and rows of an image over a planar window's bounding box. Without `dim` they are
 * those of the window's mask, or of an image parameter with the same frame, or else near-square,
 * 128 along the longer side. There are more if need be, so that no side is longer than `longest`,
 * which may be INFINITY. If it is not, they subdivide a mask's or an image's where they can. */
bool sim_choose_pixels(const sim_job *job, sim_number_list dim, const sim_window *window,
                       double longest, size_t size[static 2], sim_error *err);

#endif
