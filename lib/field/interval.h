/* Interval arithmetic. Rounding is monotonic, so an operation on the ends bounds what the same
 * operation gives in floating point for any values between them. */
#ifndef SIM_FIELD_INTERVAL_H
#define SIM_FIELD_INTERVAL_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double lo, hi; /* bounds on the values other than NaN; lo > hi if there are none */
    bool nan;      /* some value may be NaN */
} sim_interval;

#define SIM_ONLY_NAN ((sim_interval){INFINITY, -INFINITY, true})
#define SIM_ANYTHING ((sim_interval){-INFINITY, INFINITY, true})

static inline sim_interval sim_interval_of(double value)
{
    return isnan(value) ? SIM_ONLY_NAN : (sim_interval){value, value, false};
}

static inline bool sim_interval_empty(sim_interval a)
{
    return a.lo > a.hi;
}

/* The smallest interval that holds both. */
sim_interval sim_interval_hull(sim_interval a, sim_interval b);

/* The range of an operator, given the ranges of its operands. Unless the operator has
 * `handles_nan`, none of them is empty, and the caller adds their NaNs to the result. */
typedef sim_interval sim_bounder(const sim_interval *operand);

sim_bounder sim_bound_add, sim_bound_subtract, sim_bound_multiply, sim_bound_divide;
sim_bounder sim_bound_negate, sim_bound_power, sim_bound_square;
sim_bounder sim_bound_abs, sim_bound_min, sim_bound_max;
sim_bounder sim_bound_less, sim_bound_at_most, sim_bound_greater, sim_bound_at_least;
sim_bounder sim_bound_equal, sim_bound_unequal, sim_bound_not, sim_bound_and, sim_bound_or;
sim_bounder sim_bound_ifelse, sim_bound_is_na;
sim_bounder sim_bound_sin, sim_bound_cos, sim_bound_tan, sim_bound_atan2, sim_bound_dnorm;

/* The range over `a` of a non-decreasing function that is NaN below `start`. */
sim_interval sim_bound_increasing(double (*function)(double), double start, sim_interval a);
/* The range of a function that is monotonic in each operand, from its values at the four corners.
 */
sim_interval sim_bound_corners(double (*function)(double, double), sim_interval a, sim_interval b);

#endif
