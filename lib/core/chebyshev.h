/* Approximation of a smooth function by the polynomial through its values at Chebyshev points.
 *
 * A series in doubles is for a function that is fitted once and evaluated often. A rule in long
 * doubles is for integrating values at the nodes, to full relative precision. GSL's gsl_cheb has
 * neither long doubles nor nodes at the ends, and loading it would slow the cluster
 * tools' start. */
#ifndef SIM_CORE_CHEBYSHEV_H
#define SIM_CORE_CHEBYSHEV_H

#include <stdbool.h>

enum { SIM_CHEBYSHEV_TERMS = 16, SIM_CHEBYSHEV_NODES = 25 };

/* The sum of coefficient[k] T_k(t), for t in [-1, 1]. */
typedef struct {
    double coefficient[SIM_CHEBYSHEV_TERMS];
} sim_chebyshev_series;

/* The points at which a series is fitted: the roots of the first polynomial that it leaves out. */
typedef struct {
    double root[SIM_CHEBYSHEV_TERMS];
    double polynomial[SIM_CHEBYSHEV_TERMS][SIM_CHEBYSHEV_TERMS]; /* [j][k] is T_k at root j */
} sim_chebyshev_basis;

void sim_chebyshev_basis_init(sim_chebyshev_basis *basis);

/* The series that takes the given value at each of the basis's roots. */
sim_chebyshev_series sim_chebyshev_fit(const sim_chebyshev_basis *basis,
                                       const double values[static SIM_CHEBYSHEV_TERMS]);

/* The value of a series at t, by Clenshaw's recurrence. */
static inline double sim_chebyshev_sum(const sim_chebyshev_series *series, double t)
{
    double next = 0, after = 0;
    for (int k = SIM_CHEBYSHEV_TERMS - 1; k > 0; k--) {
        const double term = (series->coefficient[k] - after) + 2 * t * next;
        after = next;
        next = term;
    }
    return (series->coefficient[0] - after) + t * next;
}

/* A Clenshaw-Curtis rule on [0, 1]. Its nodes are Chebyshev's extrema, which include both ends. */
typedef struct {
    double node[SIM_CHEBYSHEV_NODES]; /* rising */
    /* Row i integrates from 0 to node i. */
    long double weight[SIM_CHEBYSHEV_NODES][SIM_CHEBYSHEV_NODES];
} sim_chebyshev;

/* A function's values at the nodes of a rule. */
typedef struct {
    long double at[SIM_CHEBYSHEV_NODES];
} sim_node_values;

void sim_chebyshev_init(sim_chebyshev *rule);

/* The integral from 0 to each node, or if `backwards` from each node to 1. */
sim_node_values sim_chebyshev_integrate(const sim_chebyshev *rule, const sim_node_values *values,
                                        bool backwards);
/* The value at x in [0, 1] of the polynomial through the values. */
long double sim_chebyshev_interpolate(const sim_chebyshev *rule, const sim_node_values *values,
                                      double x);

#endif
