/* The distinct tuples among some rows of cells, numbered from 0 in order of first appearance. Cells
 * are compared as sim_cell_same does. */
#ifndef SIM_CORE_TUPLES_H
#define SIM_CORE_TUPLES_H

#include "core/levels.h"

/* It starts as {0}. All its tuples have the same width. */
typedef struct {
    sim_levels cells;    /* of any column */
    sim_levels prefixes; /* each pairs the number of a shorter prefix with that of a cell */
    sim_levels whole;    /* the prefixes that are whole tuples */
} sim_tuples;

/* The tuple's number, or SIM_NONE. */
size_t sim_tuples_find(const sim_tuples *tuples, const double *cells, size_t width);
/* The tuple's number, which is new if need be. SIM_NONE means failure. */
size_t sim_tuples_add(sim_tuples *tuples, const double *cells, size_t width, sim_error *err);

static inline size_t sim_tuples_count(const sim_tuples *tuples)
{
    return tuples->whole.cells.size;
}

/* Leaves them empty, for further use. */
void sim_tuples_free(sim_tuples *tuples);

#endif
