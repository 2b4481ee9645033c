/* A set of whole numbers, held as runs, so that a billion replicate numbers in order take one. */
#ifndef SIM_CORE_RUNS_H
#define SIM_CORE_RUNS_H

#include "core/memory.h"

#include <stdint.h>

typedef struct {
    uint64_t first, last;
} sim_run;

typedef SIM_VECTOR(sim_run) sim_runs;

bool sim_runs_contain(const sim_runs *runs, uint64_t number);
/* Adds a number, which must not be in the set. */
bool sim_runs_add(sim_runs *runs, uint64_t number, sim_error *err);

#endif
