/* A table has no rows for an empty replicate, which shows only as a gap in the column `sim`. */
#ifndef SIM_TOOL_SUMMARY_REPLICATES_H
#define SIM_TOOL_SUMMARY_REPLICATES_H

#include "stat/rank.h"
#include "tool/input.h"

/* The numbers of one observed pattern's simulations, as they came. */
typedef SIM_VECTOR(uint64_t) sim_replicate_numbers;

/* Finds how many simulations each of some patterns has, with the empty ones. Either each pattern's
 * are numbered from `first`, or each has a block of numbers to itself. `made` is that count if the
 * user gave it, or else 0. */
bool sim_count_replicates(const sim_replicate_numbers *numbers, size_t patterns,
                          const sim_input *input, double made, size_t *each, sim_error *err);
/* Puts the curves after the observed one in the order of their numbers, with a copy of `empty` in
 * each gap. */
bool sim_fill_gaps(sim_curves *curves, const sim_replicate_numbers *numbers, size_t each,
                   const sim_input *input, const double *empty, sim_error *err);

#endif
