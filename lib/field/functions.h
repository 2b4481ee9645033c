/* The functions of expressions that the C library lacks, with R's meanings, and their bounds. */
#ifndef SIM_FIELD_FUNCTIONS_H
#define SIM_FIELD_FUNCTIONS_H

#include "field/interval.h"

/* R's %/% and %%. They go by the exact ratio of the two doubles, so 1 %/% 0.1 is 9. */
double sim_quotient(double a, double m);
double sim_modulo(double a, double m);

/* Of the two nearest numbers with so many decimal places, the nearer double; a tie goes to the
 * even. */
double sim_round_to(double x, double digits);
double sim_log_base(double x, double base);
/* Towards zero. NaN if the result does not fit R's 32-bit integers. */
double sim_as_integer(double x);
double sim_pnorm(double q, double mean, double sd);
/* One of the rate and the scale is 1. */
double sim_dgamma(double x, double shape, double rate, double scale);

sim_bounder sim_bound_quotient, sim_bound_modulo, sim_bound_round_to, sim_bound_log_base;
sim_bounder sim_bound_as_integer, sim_bound_pnorm, sim_bound_dgamma;

#endif
