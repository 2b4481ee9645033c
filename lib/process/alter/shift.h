/* Random shifts: each group of points or segments moves as one, independently of the others.
 * Segments are cut at the edge of the window. */
#ifndef SIM_PROCESS_ALTER_SHIFT_H
#define SIM_PROCESS_ALTER_SHIFT_H

#include "process/model.h"

typedef enum { SIM_EDGE_TORUS, SIM_EDGE_ERODE, SIM_EDGE_NONE } sim_edge;

typedef struct {
    /* The shift is uniform in a disc if `radius` is a number, and else in a rectangle about zero. A
     * side that is NaN is that of the window's bounding box. */
    double radius, size[2];
    sim_edge edge;
    sim_window *clip;         /* or NULL */
    size_t group;             /* a column, or SIZE_MAX for one group */
    const double *which;      /* the groups that move, borrowed; with no count, all do */
    const char *const *names; /* of those, for messages */
    size_t which_count;
} sim_shift;

/* `input` gives the window and columns of the records to come. */
sim_model *sim_shift_model(const sim_shift *shift, const sim_record *input, sim_error *err);

#endif
