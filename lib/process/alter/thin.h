/* Independent thinning: each row is kept with a probability, which may depend on the row. */
#ifndef SIM_PROCESS_ALTER_THIN_H
#define SIM_PROCESS_ALTER_THIN_H

#include "field/field.h"
#include "process/model.h"

/* `input` gives the type, window and columns of the records to come. The scope of `p` is that of
 * sim_row_scope. */
sim_model *sim_thin_model(const sim_field *p, const sim_record *input, sim_error *err);

#endif
