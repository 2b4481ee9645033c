/* Random shifts: each group of points or segments moves as one, independently of the others.
 * Segments are cut at the edge of the window. */
#ifndef SIM_PROCESS_ALTER_SHIFT_H
#define SIM_PROCESS_ALTER_SHIFT_H

#include "process/model.h"

/* The edge correction. What leaves the window comes back on the opposite side; or the window is
 * eroded by a margin that covers the shift; or what leaves it is just lost. */
typedef enum { SIM_EDGE_TORUS, SIM_EDGE_ERODE, SIM_EDGE_NONE } sim_edge;

typedef struct {
    /* The shift is uniform in a disc or ball if `radius` is a number, and else in a box about zero.
     * A side that is NaN, or that is past the third, is that of the window's bounding box. */
    double radius, size[3];
    sim_edge edge;
    sim_window *clip;         /* a window that the result is clipped to, or NULL */
    size_t group;             /* the column that gives the groups, or SIZE_MAX for one group */
    const double *which;      /* the groups that move, borrowed; if `which_count` is 0, all do */
    const char *const *names; /* the spellings of `which`, for messages */
    size_t which_count;
} sim_shift;

/* A model that shifts each input record. `input` gives the window and columns of the records to
 * come. */
sim_model *sim_shift_model(const sim_shift *shift, const sim_record *input, sim_error *err);

#endif
