/* A Poisson count of mean lambda, given that it is at least m.
 *
 * Draws follow an idea of Harding (2005). The count is that of a unit-rate process up to the time
 * lambda. Draw the time of the mth arrival, given that it comes by then; the rest are Poisson. */
#include "random/variates.h"
#include "stat/distribution/distribution.h"
#include "stat/distribution/poisson_tail.h"

typedef struct {
    sim_distribution distribution;
    double lambda, minimum;
    double log_kept; /* log P(N >= m) */
} poistrunc;

/* log P(N = k) - log P(N = m), for m above the mean, where each alone may be huge. Poisson masses
 * about a mean of m are modest, and differ from the true ones by a factor (lambda / m)^k. */
static double log_mass_ratio(const poistrunc *self, double k)
{
    const double m = self->minimum, lambda = self->lambda;
    const double log_tilt = 2 * lambda > m ? log1p((lambda - m) / m) : log(lambda) - log(m);
    return k == m ? 0
                  : sim_poisson_log_mass(k, m) - sim_poisson_log_mass(m, m) + (k - m) * log_tilt;
}

static double density(const sim_distribution *distribution, double k, sim_error *err)
{
    (void)err;
    const poistrunc *self = (const poistrunc *)distribution;
    if (self->minimum > self->lambda)
        return exp(log_mass_ratio(self, k)) / sim_poisson_tail_ratio(self->minimum, self->lambda);
    return exp(sim_poisson_log_mass(k, self->lambda) - self->log_kept);
}

static double tail(const sim_distribution *distribution, double k, bool upper, sim_error *err)
{
    const poistrunc *self = (const poistrunc *)distribution;
    if (self->minimum > self->lambda) {
        const double above =
            density(distribution, k + 1, err) * sim_poisson_tail_ratio(k + 1, self->lambda);
        return upper ? above : 1 - above;
    }
    const double whole = exp(sim_poisson_log_tail(k, self->lambda, upper) - self->log_kept);
    const double lost = sim_poisson_log_tail(self->minimum - 1, self->lambda, false);
    return upper ? whole : whole - exp(lost - self->log_kept);
}

/* The time from the mth arrival to the end. Where that arrival is rarely in time, the density of
 * this time falls from 0, and its tangent on the log scale gives an exponential envelope. */
static double time_remaining(const poistrunc *self, sim_rng *rng)
{
    const double lambda = self->lambda, earlier = self->minimum - 1;
    if (earlier == 0)
        return sim_max(lambda + log1p(sim_uniform(rng) * expm1(-lambda)), 0);
    const bool rare = earlier > lambda + sqrt(lambda);
    for (;;) {
        const double share = rare ? sim_exponential(rng) / (earlier - lambda)
                                  : 1 - sim_gamma(rng, self->minimum) / lambda;
        if (rare ? share < 1 && -sim_exponential(rng) <= earlier * (log1p(-share) + share)
                 : share >= 0)
            return share * lambda;
    }
}

static double draw(const sim_distribution *distribution, sim_rng *rng, sim_error *err)
{
    (void)err;
    const poistrunc *self = (const poistrunc *)distribution;
    return self->minimum +
           sim_poisson(rng, self->minimum > 0 ? time_remaining(self, rng) : self->lambda);
}

sim_distribution *sim_poistrunc_distribution(double lambda, double minimum, sim_error *err)
{
    if (lambda > SIM_MOST_POISSON_MEAN) {
        sim_misuse(err, "lambda is %g, but can be at most %g", lambda, SIM_MOST_POISSON_MEAN);
        return NULL;
    }
    poistrunc *self = SIM_NEW(poistrunc, 1, err);
    if (!self)
        return NULL;
    *self = (poistrunc){
        {
            .discrete = true,
            .least = minimum,
            .most = lambda > 0 ? (double)INFINITY : minimum,
            .typical = sim_max(lambda, minimum),
            .density = density,
            .tail = tail,
            .draw = draw,
        },
        lambda,
        minimum,
        sim_poisson_log_tail(minimum - 1, lambda, true),
    };
    return &self->distribution;
}

/* The sum of mean^k / (k k!) over k >= 1, divided by e^mean - 1. For a large mean, the asymptotic
 * series of the exponential integral, whose terms are k! / mean^(k + 1), is as exact. */
double sim_poisson_reciprocal_moment(double mean)
{
    double sum = 1, term = 1;
    if (mean > 50) {
        for (int k = 1; k < 40; k++) {
            term *= k / mean;
            sum += term;
        }
        return sum / mean;
    }
    for (int k = 2; term > 1e-18 * sum; k++) {
        term *= mean / k;
        sum += term / k;
    }
    return mean > 0 ? sum * (mean / expm1(mean)) : 1;
}
