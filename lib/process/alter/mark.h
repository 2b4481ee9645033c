/* Marks from expressions, which may read images, draw random numbers and use earlier marks. */
#ifndef SIM_PROCESS_ALTER_MARK_H
#define SIM_PROCESS_ALTER_MARK_H

#include "field/field.h"
#include "process/model.h"

/* The name by which an expression finds a point's distance to its nearest neighbour. */
#define SIM_NNDIST "nndist"

typedef struct {
    const sim_field *field; /* borrowed */
    size_t column;          /* of the result; it may replace one of the input's marks */
} sim_mark_rule;

/* Starts the table that is the fields' scope: that of sim_row_scope, and then SIM_NNDIST. The
 * caller adds the name of each new column, once its own field has been compiled. */
bool sim_mark_scope(sim_record *table, const sim_record *input, sim_error *err);

/* `head` is the input's with the new columns after its own. The rules are borrowed, and apply in
 * order. */
sim_model *sim_mark_model(const sim_mark_rule *rules, size_t count, const sim_record *input,
                          const sim_record *head, sim_error *err);

#endif
