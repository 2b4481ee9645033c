/* Undoing the rounding of coordinates. */
#ifndef SIM_PROCESS_ALTER_UNROUND_H
#define SIM_PROCESS_ALTER_UNROUND_H

#include "process/model.h"

/* A model that moves each point to a uniform place in the part of its rounding cell that is in the
 * window, if there is one. The cell is centred on the point, and `step` has its side on each axis.
 * `input` gives the window and columns of the records to come. */
sim_model *sim_unround_model(const double *step, const sim_record *input, sim_error *err);

/* Finds the step on each axis that a pattern's coordinates were rounded to. */
bool sim_rounding_steps(const sim_record *pattern, double *step, sim_error *err);

#endif
