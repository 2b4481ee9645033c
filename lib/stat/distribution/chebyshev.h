/* Calculus on a smooth function that is known at Chebyshev points, by way of the polynomial through
 * them. The interval runs from 0 to 1, and both ends are nodes. */
#ifndef SIM_STAT_DISTRIBUTION_CHEBYSHEV_H
#define SIM_STAT_DISTRIBUTION_CHEBYSHEV_H

#include <stdbool.h>

enum { SIM_NODES = 25 };

typedef struct {
    long double at[SIM_NODES];
} sim_nodal;

typedef struct {
    double node[SIM_NODES];                   /* rising */
    long double weight[SIM_NODES][SIM_NODES]; /* row i integrates from 0 to node i */
} sim_chebyshev;

void sim_chebyshev_init(sim_chebyshev *rule);

/* The integral from 0 to each node, or if `backwards` from each node to 1. */
sim_nodal sim_chebyshev_integrate(const sim_chebyshev *rule, const sim_nodal *values,
                                  bool backwards);
long double sim_chebyshev_interpolate(const sim_chebyshev *rule, const sim_nodal *values, double x);

#endif
