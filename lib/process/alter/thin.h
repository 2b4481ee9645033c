/* Independent thinning: each row is kept with a probability, which may depend on the row. */
#ifndef SIM_PROCESS_ALTER_THIN_H
#define SIM_PROCESS_ALTER_THIN_H

#include "field/field.h"
#include "process/model.h"

/* A model that keeps each row of its input with probability `p`, a borrowed field in the scope of
 * sim_row_scope. `input` gives the type, window and columns of the records to come. */
sim_model *sim_thin_model(const sim_field *p, const sim_record *input, sim_error *err);

#endif
