/* The number of points in a cell of the Baddeley-Silverman (1984) process. */
#ifndef SIM_RANDOM_CELL_COUNT_H
#define SIM_RANDOM_CELL_COUNT_H

#include "random/rng.h"

/* 0, 1 or N = `most` with probabilities 1/N, (N - 2)/(N - 1) and 1/(N (N - 1)), for N >= 2. Its
 * mean and variance are both 1, as if it were Poisson. */
double sim_cell_count(sim_rng *rng, double most);

/* A count whose mean and variance are both `mean`: the sum of floor(mean) such counts, and of one
 * more that is thinned by the fraction. Its cost does not grow with the mean. */
double sim_cell_count_with_mean(sim_rng *rng, double most, double mean);

#endif
