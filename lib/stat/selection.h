/* The points of a pattern that a summary function uses, in order of type and with their masses. */
#ifndef SIM_STAT_SELECTION_H
#define SIM_STAT_SELECTION_H

#include "core/levels.h"
#include "stat/estimate.h"

/* It starts as {0}. */
typedef struct {
    sim_levels types;
    /* Each type's first row; then that of the points of other types, if they are used; then the
     * end. */
    size_t *first;
    sim_rows rows; /* the coordinates, and then the mass if `massive` */
    bool massive;
    sim_block room;
} sim_selection;

/* Sets the types to those that the options name. */
bool sim_select_named_types(sim_selection *self, const sim_summary_options *options,
                            sim_error *err);
/* Sets the types to all that the pattern has, in rising order. */
bool sim_select_every_type(sim_selection *self, const sim_summary_options *options,
                           const sim_record *pattern, sim_error *err);
/* Takes the points, once the types are set. The selection may borrow from the pattern. */
bool sim_select_points(sim_selection *self, const sim_summary *summary, const sim_record *pattern,
                       sim_error *err);
void sim_selection_free(sim_selection *self);

#endif
