/* Points that coincide exactly. */
#ifndef SIM_GEOM_INDEX_DISTINCT_H
#define SIM_GEOM_INDEX_DISTINCT_H

#include "core/block.h"

#include <stdint.h>

/* Counts the rows whose first `dim` columns do not repeat those of an earlier row. Unless `list` is
 * NULL, it gets their numbers. There must be fewer than 2^32 rows. */
bool sim_find_distinct(sim_rows rows, size_t dim, uint32_t *list, size_t *count, sim_error *err);

#endif
