/* Passing records on, as they are or cut down to a window. */
#ifndef SIM_PROCESS_CONVERT_H
#define SIM_PROCESS_CONVERT_H

#include "process/model.h"

/* Copies records that are like `input`. Segments are cut at the boundary of `clip`, which then is
 * their window, unless it is NULL. */
sim_model *sim_copy_model(const sim_record *input, sim_window *clip, sim_error *err);

/* Leaves the part of an image, a tessellation or a window that lies in another window. */
bool sim_record_clip(sim_record *record, sim_window *window, sim_error *err);

#endif
