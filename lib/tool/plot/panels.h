/* The records of a picture. */
#ifndef SIM_TOOL_PLOT_PANELS_H
#define SIM_TOOL_PLOT_PANELS_H

#include "tool/input.h"

/* Reads as many as fill the panels, and passes over the rest. A pattern of more than `most_dots`
 * points is kept only as its density. */
bool sim_read_panels(sim_input *input, size_t panels, size_t most_dots, sim_records *records,
                     sim_error *err);

#endif
