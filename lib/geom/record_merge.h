/* The superposition of patterns. */
#ifndef SIM_GEOM_RECORD_MERGE_H
#define SIM_GEOM_RECORD_MERGE_H

#include "geom/record.h"

/* The union of two windows. Boxes of more than two dimensions must be nested. */
sim_window *sim_window_unite(sim_window *a, sim_window *b, sim_error *err);

/* Starts `merged` with the columns that any of the patterns has, in order of appearance. If
 * `typed`, the first mark is a new column `type`, and any old one becomes type_. */
bool sim_merge_start(sim_record *merged, const sim_record *const *patterns, size_t count,
                     bool typed, sim_error *err);

/* Appends a pattern's rows, whose labels stay where they are. A column that it lacks is missing.
 * `type` is the cell for the new column, or NULL if there is none. */
bool sim_merge_rows(sim_record *merged, const sim_record *pattern, const double *type,
                    sim_error *err);

#endif
