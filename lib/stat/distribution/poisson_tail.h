/* The tails of a Poisson count, which are the incomplete gamma ratios of whole order. */
#ifndef SIM_STAT_DISTRIBUTION_POISSON_TAIL_H
#define SIM_STAT_DISTRIBUTION_POISSON_TAIL_H

#include <stdbool.h>

/* The greatest finite mean allowed. Past it, sums of a mean and a count overflow. */
#define SIM_MOST_POISSON_MEAN 1e300

/* log P(N <= k), or if `upper` log P(N > k). k is whole, from -1, and the mean may be infinite. */
double sim_poisson_log_tail(double k, double mean, bool upper);

/* P(N >= k) / P(N = k), for k at least the mean. It keeps its digits where both underflow. */
double sim_poisson_tail_ratio(double k, double mean);

#endif
