/* Jitter: each point, or each end of a segment, moves independently and uniformly within a disc,
 * or in a box within a ball. */
#ifndef SIM_PROCESS_ALTER_JITTER_H
#define SIM_PROCESS_ALTER_JITTER_H

#include "field/field.h"
#include "process/model.h"

typedef struct {
    const sim_field *radius; /* in the scope of sim_row_scope */
    bool trim;               /* the radius is at most the distance to the window's boundary */
    /* With `retry`, a move out of the window is drawn again, and after `giveup` tries the point
     * stays where it was. Without it, points are lost and segments are clipped. */
    bool retry;
    double giveup;
} sim_jitter;

/* A model that jitters each input record. `input` gives the type, window and columns of the records
 * to come. */
sim_model *sim_jitter_model(const sim_jitter *jitter, const sim_record *input, sim_error *err);

#endif
