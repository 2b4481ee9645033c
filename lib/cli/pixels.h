/* What the tools that make images share: --dim, and the choice of pixels without it. */
#ifndef SIM_CLI_PIXELS_H
#define SIM_CLI_PIXELS_H

#include "cli/cli.h"

extern const cli_option cli_pixel_options[];

/* Parses the NX[,NY] of an option. NY is NX by default. */
bool cli_grid_size(const char *option, const char *text, double count[static 2], sim_error *err);

/* The columns and rows of an image over a planar window's bounding box. Without --dim they are
 * those of the window's mask, or of an image parameter with the same frame, or else near-square,
 * 128 along the longer side. There are more if need be, so that no side is longer than `longest`,
 * which may be INFINITY. */
bool cli_pixels(const cli_job *job, const sim_window *window, double longest, size_t size[static 2],
                sim_error *err);

#endif
