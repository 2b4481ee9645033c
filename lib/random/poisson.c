/* The Poisson distribution, P(k) = e^-m m^k / k!.
 *
 * A small mean is inverted term by term. From 10 up, the method is transformed rejection with a
 * squeeze: PTRS of Hörmann (1993), "The transformed rejection method for generating Poisson random
 * variables". */
#include "random/variates.h"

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

static double by_inversion(sim_rng *rng, double mean)
{
    double u = sim_uniform(rng), mass = exp(-mean);
    int k = 0;
    while (u >= mass && mass > 0) {
        u -= mass;
        mass *= mean / ++k;
    }
    return mass > 0 ? k : by_inversion(rng, mean); /* round-off left u above the total */
}

double sim_poisson(sim_rng *rng, double mean)
{
    if (mean < 10)
        return by_inversion(rng, mean);
    const double b = 0.931 + 2.53 * sqrt(mean), a = 0.02483 * b - 0.059;
    const double hat = 1.1239 + 1.1328 / (b - 3.4), squeeze = 0.9277 - 3.6224 / (b - 2);
    const double whole = floor(mean); /* added last, so that a huge mean rounds nothing */
    for (;;) {
        const double u = sim_uniform_open(rng) - 0.5, v = sim_uniform_open(rng);
        const double margin = 0.5 - fabs(u);
        const double k = whole + floor((2 * a / margin + b) * u + (mean - whole) + 0.43);
        if (margin >= 0.07 && v <= squeeze)
            return k;
        if (k >= 0 && log(v * hat / (a / (margin * margin) + b)) <= sim_poisson_log_mass(k, mean))
            return k;
    }
}
