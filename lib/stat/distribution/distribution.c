/* What all the distributions share: the ends of their ranges, and quantiles. */
#include "stat/distribution/distribution.h"

#include <float.h>

enum { NEWTON_STEPS = 40 };

void sim_distribution_free(sim_distribution *distribution)
{
    if (distribution && distribution->destroy)
        distribution->destroy(distribution);
    free(distribution);
}

double sim_density(const sim_distribution *distribution, double x, sim_error *err)
{
    if (x < distribution->least || x > distribution->most || isinf(x) ||
        (distribution->discrete && x != floor(x)))
        return 0;
    return distribution->density(distribution, x, err);
}

/* The larger tail is 1 less the smaller, so that round-off does not stop it rising steadily
 * to 1. */
double sim_tail(const sim_distribution *distribution, double x, bool upper, sim_error *err)
{
    x = distribution->discrete ? floor(x) : x;
    if (x < distribution->least || x >= distribution->most)
        return (x < distribution->least) == upper;
    const bool likely_small = x >= distribution->typical;
    const double first = distribution->tail(distribution, x, likely_small, err);
    const bool side = first > 0.5 ? !likely_small : likely_small;
    const double small = first > 0.5 ? distribution->tail(distribution, x, side, err) : first;
    return side == upper ? small : 1 - small;
}

/* Steps that double find a bracket, which is then halved. A tail within round-off of p counts. */
static double discrete_quantile(const sim_distribution *self, double p, bool upper, sim_error *err)
{
    const double tolerance = 64 * DBL_EPSILON * sim_min(p, 1 - p);
    double below = self->least - 1, above = self->most;
    double x = floor(sim_clamp(self->typical, self->least, sim_min(self->most, DBL_MAX)));
    double step = ceil(sqrt(x + 1) + x * DBL_EPSILON);
    do {
        const double tail = sim_tail(self, x, upper, err);
        if (isnan(tail))
            return tail;
        const bool reached = upper ? tail <= p + tolerance : tail >= p - tolerance;
        *(reached ? &above : &below) = x;
        const double middle = floor(below / 2 + above / 2);
        x = reached ? sim_max(x - step, middle) : sim_min(x + step, middle);
        step *= 2;
    } while (x > below && x < above);
    return above;
}

/* Halfway in the order of the doubles, for two that are not negative. */
static double between(double a, double b)
{
    return sim_double_of((sim_bits_of(a) + sim_bits_of(b)) / 2);
}

/* Newton's method on log tail against log x, which is nearly straight, within a bracket. */
static double continuous_quantile(const sim_distribution *self, double p, bool upper,
                                  sim_error *err)
{
    double below = self->least, above = self->most, x = self->typical;
    for (int steps = 0;; steps++) {
        x = x > below && x < above && steps < NEWTON_STEPS ? x : between(below, above);
        if (x == below)
            return below > 0 ? above : 0;
        const double tail = sim_tail(self, x, upper, err), density = sim_density(self, x, err);
        if (isnan(tail + density))
            return NAN;
        *((upper ? tail <= p : tail >= p) ? &above : &below) = x;
        const double miss = log(p / tail), move = (upper ? -miss : miss) * tail / (x * density);
        if (fabs(miss) < 1e-11 || (isfinite(density) && fabs(move) < DBL_EPSILON))
            return isfinite(move) ? x * exp(move) : x;
        x *= exp(move);
    }
}

double sim_quantile(const sim_distribution *distribution, double p, bool upper, sim_error *err)
{
    if (p == 0 || p == 1 || distribution->least == distribution->most)
        return (p == 0) == upper ? distribution->most : distribution->least;
    if (distribution->discrete)
        return discrete_quantile(distribution, p, upper, err);
    return p > 0.5 ? continuous_quantile(distribution, 1 - p, !upper, err)
                   : continuous_quantile(distribution, p, upper, err);
}
