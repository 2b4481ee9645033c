#include "field/functions.h"

#include "core/numeric.h"

#define UNKNOWN ((double)NAN)
#define MOST_INTEGER 2147483647.0
/* Where the gamma function is least, on the positive axis. */
#define GAMMA_MINIMUM 1.4616321449683623

static bool is_finite(sim_interval a)
{
    return isfinite(a.lo) && isfinite(a.hi);
}

/* For a function that is not quite monotonic in floating point. */
static sim_interval widen(sim_interval a, double share)
{
    return (sim_interval){a.lo * (a.lo > 0 ? 1 - share : 1 + share),
                          a.hi * (a.hi > 0 ? 1 + share : 1 - share), a.nan};
}

/* Division may round up to a whole number, which the exact remainder shows. */
double sim_quotient(double a, double m)
{
    const double ratio = a / m, whole = floor(ratio);
    if (whole != ratio || !(fabs(whole) < SIM_MAX_WHOLE))
        return whole;
    const double rest = whole == 0 ? a : fma(-whole, m, a);
    return rest != 0 && (rest < 0) != (m < 0) ? whole - 1 : whole;
}

double sim_modulo(double a, double m)
{
    const double whole = sim_quotient(a, m);
    if (fabs(whole) < SIM_MAX_WHOLE)
        return whole == 0 ? a : fma(-whole, m, a);
    const double rest = fmod(a, m);
    return isnan(rest) ? UNKNOWN : rest != 0 && (rest < 0) != (m < 0) ? rest + m : rest;
}

sim_interval sim_bound_quotient(const sim_interval *v)
{
    const sim_interval ratio = sim_bound_divide(v);
    if (!is_finite(ratio) || !is_finite(v[0]) || !is_finite(v[1]) || (v[1].lo <= 0 && v[1].hi >= 0))
        return (sim_interval){floor(ratio.lo) - 1, floor(ratio.hi), ratio.nan};
    return sim_bound_corners(sim_quotient, v[0], v[1]);
}

sim_interval sim_bound_modulo(const sim_interval *v)
{
    const sim_interval whole = sim_bound_quotient(v);
    const double m = v[1].lo;
    if (m == v[1].hi && whole.lo == whole.hi && fabs(whole.lo) < SIM_MAX_WHOLE)
        return (sim_interval){sim_modulo(v[0].lo, m), sim_modulo(v[0].hi, m), false};
    return (sim_interval){sim_min(v[1].lo, 0), sim_max(v[1].hi, 0),
                          (v[1].lo <= 0 && v[1].hi >= 0) || !is_finite(v[0])};
}

double sim_round_to(double x, double digits)
{
    const double places = floor(digits + 0.5), unit = pow(10, fabs(places));
    const double scaled = places < 0 ? x / unit : x * unit, whole = floor(scaled);
    if (isnan(digits) || !(fabs(scaled) < 1e15))
        return isnan(digits) ? UNKNOWN : x;
    if (isinf(unit))
        return 0;
    const double down = places < 0 ? whole * unit : whole / unit,
                 up = places < 0 ? (whole + 1) * unit : (whole + 1) / unit;
    return x - down < up - x || (x - down == up - x && fmod(whole, 2) == 0) ? down : up;
}

/* Rounding to any number of places leaves a number between 0 and its double. */
sim_interval sim_bound_round_to(const sim_interval *v)
{
    if (v[1].lo == v[1].hi)
        return widen(sim_bound_corners(sim_round_to, v[0], v[1]), fabs(v[1].lo) > 8 ? 1e-14 : 0);
    return (sim_interval){sim_min(2 * v[0].lo, 0), sim_max(2 * v[0].hi, 0), false};
}

double sim_log_base(double x, double base)
{
    return base == 10 ? log10(x) : base == 2 ? log2(x) : log(x) / log(base);
}

sim_interval sim_bound_log_base(const sim_interval *v)
{
    const sim_interval logs[] = {sim_bound_increasing(log, 0, v[0]),
                                 sim_bound_increasing(log, 0, v[1])};
    if (sim_interval_empty(logs[0]) || sim_interval_empty(logs[1]))
        return SIM_ONLY_NAN;
    sim_interval range = widen(sim_bound_divide(logs), 1e-15);
    range.nan |= logs[0].nan || logs[1].nan;
    /* A base of exactly 1 gives an infinity of either sign, whichever side the others are on. */
    return logs[1].lo <= 0 && logs[1].hi >= 0 ? SIM_ANYTHING : range;
}

double sim_as_integer(double x)
{
    return fabs(trunc(x)) <= MOST_INTEGER ? trunc(x) + 0 : UNKNOWN;
}

sim_interval sim_bound_as_integer(const sim_interval *v)
{
    const double lo = trunc(v->lo), hi = trunc(v->hi);
    if (lo > MOST_INTEGER || hi < -MOST_INTEGER)
        return SIM_ONLY_NAN;
    return (sim_interval){sim_max(lo, -MOST_INTEGER), sim_min(hi, MOST_INTEGER),
                          lo < -MOST_INTEGER || hi > MOST_INTEGER};
}

static double standard_normal_cdf(double z)
{
    return erfc(-z * M_SQRT1_2) / 2;
}

double sim_pnorm(double q, double mean, double sd)
{
    if (!(sd >= 0) || isnan(q - mean))
        return UNKNOWN;
    return sd == 0 || isinf(q - mean) ? q >= mean : standard_normal_cdf((q - mean) / sd);
}

sim_interval sim_bound_pnorm(const sim_interval *v)
{
    const sim_interval offset = sim_bound_subtract(v);
    if (v[2].lo <= 0 || !is_finite(v[2]) || sim_interval_empty(offset))
        return (sim_interval){0, 1, v[2].lo < 0 || offset.nan};
    const sim_interval z = sim_bound_divide((const sim_interval[]){offset, v[2]});
    const sim_interval p = widen(sim_bound_increasing(standard_normal_cdf, -INFINITY, z), 1e-14);
    return (sim_interval){p.lo, sim_min(p.hi, 1), offset.nan};
}

static double log_gamma(double x)
{
    return lgamma_r(x, &(int){0});
}

double sim_dgamma(double x, double shape, double rate, double scale)
{
    const double r = rate / scale, t = x * r;
    if (!(shape > 0 && shape < INFINITY && r > 0 && r < INFINITY) || isnan(x))
        return UNKNOWN;
    return x < 0 || isinf(t)
               ? 0
               : r * exp((shape == 1 ? 0 : (shape - 1) * log(t)) - t - log_gamma(shape));
}

/* With t = x r, the log density is log r + (shape - 1) log t - t - log Gamma(shape). For one shape
 * it is greatest at t = shape - 1. */
sim_interval sim_bound_dgamma(const sim_interval *v)
{
    const sim_interval shape = v[1], r = sim_bound_divide(v + 2);
    if (!(shape.lo > 0 && r.lo > 0 && is_finite(shape) && is_finite(r)) || r.nan)
        return (sim_interval){0, INFINITY, true};
    if (v[0].hi < 0)
        return sim_interval_of(0);
    const sim_interval t = {sim_max(v[0].lo, 0) * r.lo, sim_min(v[0].hi * r.hi, 1e300)};
    double least = INFINITY, most = -INFINITY;
    for (int end = 0; end < 2; end++) { /* but for Gamma, it is linear in the shape */
        const double power = (end ? shape.hi : shape.lo) - 1;
        const double at[] = {sim_min(t.lo, t.hi), t.hi, sim_clamp(power, t.lo, t.hi)};
        for (size_t i = 0; i < 3; i++) {
            const double value = (power == 0 ? 0 : power * log(at[i])) - at[i];
            least = sim_min(least, value);
            most = sim_max(most, value);
        }
    }
    least -= sim_max(log_gamma(shape.lo), log_gamma(shape.hi));
    most -= log_gamma(sim_clamp(GAMMA_MINIMUM, shape.lo, shape.hi));
    const double round_off = sim_min(1e-12 * (1 + shape.hi * (1 + fabs(log(shape.hi)))), 1);
    return (sim_interval){v[0].lo < 0 ? 0 : r.lo * exp(least - round_off),
                          r.hi * exp(most + round_off), false};
}
