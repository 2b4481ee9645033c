#include "field/interval.h"

#include "core/numeric.h"

sim_interval sim_interval_hull(sim_interval a, sim_interval b)
{
    return (sim_interval){sim_min(a.lo, b.lo), sim_max(a.hi, b.hi), a.nan || b.nan};
}

static bool holds_zero(sim_interval a)
{
    return a.lo <= 0 && a.hi >= 0;
}

static bool unbounded(sim_interval a)
{
    return isinf(a.lo) || isinf(a.hi);
}

/* A corner that is NaN adds no number, as the values beside it lie between those of the other
 * corners. */
sim_interval sim_bound_corners(double (*function)(double, double), sim_interval a, sim_interval b)
{
    sim_interval range = {INFINITY, -INFINITY, false};
    for (int i = 0; i < 4; i++)
        range = sim_interval_hull(
            range, sim_interval_of(function(i & 1 ? a.hi : a.lo, i & 2 ? b.hi : b.lo)));
    return range;
}

static double sum(double a, double b)
{
    return a + b;
}

/* In a bound, 0 times infinity is 0: the limit along the side where one operand is 0. */
static double product(double a, double b)
{
    return a == 0 || b == 0 ? 0 : a * b;
}

static double ratio(double a, double b)
{
    return a == 0 || isinf(b) ? 0 : a / b;
}

sim_interval sim_bound_increasing(double (*function)(double), double start, sim_interval a)
{
    if (a.hi < start)
        return SIM_ONLY_NAN;
    return (sim_interval){function(sim_max(a.lo, start)), function(a.hi), a.lo < start};
}

sim_interval sim_bound_negate(const sim_interval *v)
{
    return (sim_interval){-v->hi, -v->lo, false};
}

sim_interval sim_bound_add(const sim_interval *v)
{
    return sim_bound_corners(sum, v[0], v[1]);
}

sim_interval sim_bound_subtract(const sim_interval *v)
{
    return sim_bound_corners(sum, v[0], sim_bound_negate(&v[1]));
}

sim_interval sim_bound_multiply(const sim_interval *v)
{
    sim_interval range = sim_bound_corners(product, v[0], v[1]);
    range.nan = (holds_zero(v[0]) && unbounded(v[1])) || (holds_zero(v[1]) && unbounded(v[0]));
    return range;
}

/* A divisor with zero at one end is taken to approach it from inside its interval, which fixes the
 * sign of the infinite quotient. */
sim_interval sim_bound_divide(const sim_interval *v)
{
    sim_interval divisor = v[1];
    if (holds_zero(divisor) && (divisor.lo < 0) == (divisor.hi > 0))
        return SIM_ANYTHING;
    divisor.lo = divisor.lo == 0 ? 0.0 : divisor.lo;
    divisor.hi = divisor.hi == 0 ? -0.0 : divisor.hi;
    sim_interval range = sim_bound_corners(ratio, v[0], divisor);
    range.nan = (holds_zero(v[0]) && holds_zero(v[1])) || (unbounded(v[0]) && unbounded(v[1]));
    return range;
}

sim_interval sim_bound_abs(const sim_interval *v)
{
    return (sim_interval){sim_max(sim_max(v->lo, -v->hi), 0), sim_max(-v->lo, v->hi), false};
}

sim_interval sim_bound_square(const sim_interval *v)
{
    return sim_bound_increasing(sim_square, 0, sim_bound_abs(v));
}

sim_interval sim_bound_power(const sim_interval *v)
{
    const sim_interval base = v[0], power = v[1];
    sim_interval range = {INFINITY, -INFINITY, false};
    if (base.hi >= 0)
        range = sim_bound_corners(pow, (sim_interval){sim_max(base.lo, 0), fabs(base.hi), false},
                                  power);
    if (base.lo >= 0)
        return range;
    /* A negative base has a power only if that is whole, and its sign follows the parity. */
    if (floor(power.hi) < power.lo && isfinite(base.lo))
        return sim_interval_hull(range, SIM_ONLY_NAN);
    const sim_interval size =
        sim_bound_corners(pow, (sim_interval){sim_max(-base.hi, 0), -base.lo, 0}, power);
    if (power.lo != power.hi || power.lo != floor(power.lo))
        return sim_interval_hull(range, (sim_interval){-size.hi, size.hi, true});
    return sim_interval_hull(range, fabs(fmod(power.lo, 2)) == 1 ? sim_bound_negate(&size) : size);
}

sim_interval sim_bound_min(const sim_interval *v)
{
    return sim_bound_corners(sim_min, v[0], v[1]);
}

sim_interval sim_bound_max(const sim_interval *v)
{
    return sim_bound_corners(sim_max, v[0], v[1]);
}

/* The range of a condition, as 0 or 1, given whether it always holds and whether it ever does. */
static sim_interval logical_range(bool always, bool ever)
{
    return (sim_interval){always, ever, false};
}

sim_interval sim_bound_is_na(const sim_interval *v)
{
    (void)v;
    return (sim_interval){0, 1, false};
}

sim_interval sim_bound_less(const sim_interval *v)
{
    return logical_range(v[0].hi < v[1].lo, v[0].lo < v[1].hi);
}

sim_interval sim_bound_at_most(const sim_interval *v)
{
    return logical_range(v[0].hi <= v[1].lo, v[0].lo <= v[1].hi);
}

sim_interval sim_bound_greater(const sim_interval *v)
{
    return sim_bound_less((const sim_interval[]){v[1], v[0]});
}

sim_interval sim_bound_at_least(const sim_interval *v)
{
    return sim_bound_at_most((const sim_interval[]){v[1], v[0]});
}

sim_interval sim_bound_equal(const sim_interval *v)
{
    return logical_range(v[0].lo == v[1].hi && v[0].hi == v[1].lo,
                         v[0].lo <= v[1].hi && v[1].lo <= v[0].hi);
}

sim_interval sim_bound_unequal(const sim_interval *v)
{
    const sim_interval equal = sim_bound_equal(v);
    return sim_bound_not(&equal);
}

static bool may_be_true(sim_interval a)
{
    return !sim_interval_empty(a) && (a.lo != 0 || a.hi != 0);
}

sim_interval sim_bound_not(const sim_interval *v)
{
    return logical_range(!may_be_true(*v), holds_zero(*v));
}

sim_interval sim_bound_and(const sim_interval *v)
{
    return (sim_interval){!holds_zero(v[0]) && !holds_zero(v[1]),
                          may_be_true(v[0]) && may_be_true(v[1]), v[0].nan || v[1].nan};
}

sim_interval sim_bound_or(const sim_interval *v)
{
    return (sim_interval){!holds_zero(v[0]) || !holds_zero(v[1]),
                          may_be_true(v[0]) || may_be_true(v[1]), v[0].nan || v[1].nan};
}

sim_interval sim_bound_ifelse(const sim_interval *v)
{
    sim_interval range = {INFINITY, -INFINITY, v[0].nan};
    if (may_be_true(v[0]))
        range = sim_interval_hull(range, v[1]);
    return holds_zero(v[0]) ? sim_interval_hull(range, v[2]) : range;
}

/* Whether the interval may hold phase + k period, for some whole k. */
static bool holds_phase(sim_interval a, double phase, double period)
{
    const double round_off = 1e-15 * (fabs(a.lo) + fabs(a.hi) + period);
    return floor((a.hi + round_off - phase) / period) >= (a.lo - round_off - phase) / period;
}

/* The range of sin or cos, which is 1 at the phase `peak`. */
static sim_interval bound_sinusoid(double (*function)(double), double peak, sim_interval a)
{
    if (unbounded(a))
        return (sim_interval){-1, 1, true};
    const double p = function(a.lo), q = function(a.hi);
    return (sim_interval){holds_phase(a, peak + SIM_PI, 2 * SIM_PI) ? -1 : sim_min(p, q),
                          holds_phase(a, peak, 2 * SIM_PI) ? 1 : sim_max(p, q), false};
}

sim_interval sim_bound_sin(const sim_interval *v)
{
    return bound_sinusoid(sin, SIM_PI / 2, *v);
}

sim_interval sim_bound_cos(const sim_interval *v)
{
    return bound_sinusoid(cos, 0, *v);
}

sim_interval sim_bound_tan(const sim_interval *v)
{
    return unbounded(*v) || holds_phase(*v, SIM_PI / 2, SIM_PI)
               ? SIM_ANYTHING
               : sim_bound_increasing(tan, -INFINITY, *v);
}

/* Over a box that avoids the branch cut along the negative x axis, the angle is least and greatest
 * at corners. */
sim_interval sim_bound_atan2(const sim_interval *v)
{
    return holds_zero(v[0]) && v[1].lo <= 0 ? (sim_interval){-SIM_PI, SIM_PI, false}
                                            : sim_bound_corners(atan2, v[0], v[1]);
}

sim_interval sim_bound_dnorm(const sim_interval *v)
{
    if (v[2].hi <= 0)
        return SIM_ONLY_NAN;
    const sim_interval offset = sim_bound_subtract(v), sd = {sim_max(v[2].lo, 0), v[2].hi, false};
    if (sim_interval_empty(offset))
        return SIM_ONLY_NAN;
    const sim_interval distance = sim_bound_abs(&offset);
    const double least_z = ratio(distance.lo, sd.hi), most_z = ratio(distance.hi, sd.lo),
                 root = sqrt(2 * SIM_PI);
    return (sim_interval){sim_max(exp(-most_z * most_z / 2) / (sd.hi * root), 0),
                          sim_min(exp(-least_z * least_z / 2) / (sd.lo * root), INFINITY),
                          offset.nan || v[2].lo <= 0 || (unbounded(distance) && unbounded(sd))};
}
