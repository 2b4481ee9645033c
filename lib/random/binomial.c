/* The binomial distribution, P(k) = C(n, k) p^k (1 - p)^(n - k).
 *
 * With p <= 1/2 by symmetry, a mean below 10 counts geometric waits between successes. Above, the
 * method is BTRS of Hörmann (1993), "The generation of binomial random variates". */
#include "random/variates.h"

static double by_waiting(sim_rng *rng, double trials, double p)
{
    const double rate = -log1p(-p);
    for (int successes = 0;; successes++) {
        trials -= floor(sim_exponential(rng) / rate) + 1;
        if (trials < 0)
            return successes;
    }
}

/* log P(k), up to a constant: two Poisson counts given their sum are binomial. */
static double log_mass(double k, double trials, double p)
{
    return sim_poisson_log_mass(k, trials * p) + sim_poisson_log_mass(trials - k, trials * (1 - p));
}

double sim_binomial(sim_rng *rng, double trials, double p)
{
    if (p <= 0)
        return 0;
    if (p > 0.5)
        return trials - sim_binomial(rng, trials, 1 - p);
    const double mean = trials * p;
    if (mean < 10)
        return by_waiting(rng, trials, p);
    const double deviation = sqrt(mean * (1 - p)), mode = floor(mean + p);
    const double b = 1.15 + 2.53 * deviation, a = 0.0248 * b + 0.01 * p - 0.0873;
    const double hat = (2.83 + 5.1 / b) * deviation, squeeze = 0.92 - 4.2 / b;
    for (;;) {
        const double u = sim_uniform_open(rng) - 0.5, v = sim_uniform_open(rng);
        const double margin = 0.5 - fabs(u);
        const double k = mode + floor((2 * a / margin + b) * u + (mean - mode) + 0.5);
        if (k < 0 || k > trials)
            continue;
        if ((margin >= 0.07 && v <= squeeze) ||
            log(v * hat / (a / (margin * margin) + b)) <=
                log_mass(k, trials, p) - log_mass(mode, trials, p))
            return k;
    }
}
