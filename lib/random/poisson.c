/* The Poisson distribution, P(k) = e^-m m^k / k!.
 *
 * A small mean is inverted term by term. From 10 up, the method is transformed rejection with a
 * squeeze: PTRS of Hörmann (1993), "The transformed rejection method for generating Poisson random
 * variables". */
#include "random/poisson.h"

#include "random/variates.h"

#define LEAST_FOR_REJECTION 10
/* Far more than the relative error of a mass, whether from the table or from its logarithm. */
#define CLOSE_CALL 1e-9

/* k log(k/m) + m - k, by a series in (k - m)/(k + m) where the terms would cancel (Loader 2000). */
static double deviance(double k, double mean)
{
    const double v = (k - mean) / (k + mean);
    if (fabs(v) > 0.1)
        return k * log(k / mean) + mean - k;
    double series = 0;
    for (int power = 19; power > 1; power -= 2)
        series = (series + 1.0 / power) * v * v;
    return (k - mean) * v + 2 * k * v * series;
}

double sim_poisson_log_mass(double k, double mean)
{
    if (k < 20) {
        double factorial = 1;
        for (int i = 2; i <= (int)k; i++)
            factorial *= i;
        return (k > 0 ? k * log(mean) : 0) - mean - log(factorial);
    }
    const double r = 1 / (k * k);
    const double stirling = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / k;
    return -deviance(k, mean) - log(2 * SIM_PI * k) / 2 - stirling;
}

static double by_inversion(sim_rng *rng, double mean, double mass_at_zero)
{
    double u = sim_uniform(rng), mass = mass_at_zero;
    int k = 0;
    while (u >= mass && mass > 0) {
        u -= mass;
        mass *= mean / ++k;
    }
    return mass > 0 ? k : by_inversion(rng, mean, mass_at_zero); /* u was above the rounded total */
}

static sim_poisson_hat hat_for(double mean)
{
    const double b = 0.931 + 2.53 * sqrt(mean);
    return (sim_poisson_hat){0.02483 * b - 0.059, b, 1.1239 + 1.1328 / (b - 3.4),
                             0.9277 - 3.6224 / (b - 2)};
}

/* The first `known` masses are in a table, which saves the logarithms unless the call is close. */
static inline double by_rejection(sim_rng *rng, double mean, sim_poisson_hat hat,
                                  const double *mass, int known)
{
    const double whole = floor(mean); /* added last, so that a huge mean rounds nothing */
    for (;;) {
        const double u = sim_uniform_open(rng) - 0.5, v = sim_uniform_open(rng);
        const double margin = 0.5 - fabs(u);
        const double offset = (2 * hat.a / margin + hat.b) * u + (mean - whole) + 0.43;
        const bool squeezed = (margin >= 0.07) & (v <= hat.squeeze);
        const double slope = hat.a / (margin * margin) + hat.b;
        if (known && offset >= -whole && offset < known - whole) {
            const int k = (int)whole + (int)offset - (offset < (int)offset);
            const double excess = v * hat.scale - mass[k] * slope;
            if (excess < -CLOSE_CALL * v)
                return k;
            if (excess > CLOSE_CALL * v && !squeezed)
                continue;
        }
        const double k = whole + floor(offset);
        if (squeezed || (k >= 0 && log(v * hat.scale / slope) <= sim_poisson_log_mass(k, mean)))
            return k;
    }
}

double sim_poisson(sim_rng *rng, double mean)
{
    return mean < LEAST_FOR_REJECTION ? by_inversion(rng, mean, exp(-mean))
                                      : by_rejection(rng, mean, hat_for(mean), NULL, 0);
}

void sim_poisson_sampler_init(sim_poisson_sampler *sampler, double mean)
{
    *sampler = (sim_poisson_sampler){mean, .mass = {exp(-mean)}};
    if (mean < LEAST_FOR_REJECTION)
        return;
    sampler->hat = hat_for(mean);
    for (int k = 1; k < SIM_POISSON_MASSES; k++)
        sampler->mass[k] = sampler->mass[k - 1] * (mean / k);
}

double sim_poisson_sample(const sim_poisson_sampler *sampler, sim_rng *rng)
{
    const double mean = sampler->mean;
    return mean < LEAST_FOR_REJECTION
               ? by_inversion(rng, mean, sampler->mass[0])
               : by_rejection(rng, mean, sampler->hat, sampler->mass,
                              mean < SIM_POISSON_MASSES ? SIM_POISSON_MASSES : 0);
}
