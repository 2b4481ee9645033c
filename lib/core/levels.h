/* The distinct values among some cells, numbered from 0 in order of first appearance. */
#ifndef SIM_CORE_LEVELS_H
#define SIM_CORE_LEVELS_H

#include "core/cell.h"

/* It starts as {0}, and holds its own copies of labels. */
typedef struct {
    SIM_VECTOR(double) cells;
    size_t *slots; /* an open hash table of level + 1 */
    size_t slot_count;
    sim_arena labels;
} sim_levels;

#define SIM_NONE SIZE_MAX

/* The cell's level, or SIM_NONE. */
size_t sim_levels_find(const sim_levels *levels, double cell);
/* The cell's level, which is new if need be. SIM_NONE means failure. */
size_t sim_levels_add(sim_levels *levels, double cell, sim_error *err);
/* Renumbers the levels in rising order. */
void sim_levels_sort(sim_levels *levels);
void sim_levels_free(sim_levels *levels);

#endif
