/* Passing records on, as they are or cut down to a window. */
#ifndef SIM_PROCESS_CONVERT_H
#define SIM_PROCESS_CONVERT_H

#include "process/model.h"

/* Copies records that have the type and columns of `input`. If `clip` is not NULL they must be
 * segments, which are cut at its boundary and get it as their window. */
sim_model *sim_copy_model(const sim_record *input, sim_window *clip, sim_error *err);

/* Cuts an image, a tessellation or a window record down to its part in `window`, in place. */
bool sim_record_clip(sim_record *record, sim_window *window, sim_error *err);

#endif
