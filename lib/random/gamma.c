/* The gamma distribution, with density x^(a-1) e^-x / Gamma(a).
 *
 * For a >= 1, d (1 + Z / sqrt(9 d))^3 with d = a - 1/3 and Z normal is very nearly gamma, and
 * rejection makes it exact (Marsaglia and Tsang 2000). Below 1, G(a) = G(a + 1) U^(1/a). */
#include "random/variates.h"

double sim_gamma(sim_rng *rng, double shape)
{
    if (shape < 1) {
        const double boosted = sim_gamma(rng, shape + 1);
        return boosted * exp(-sim_exponential(rng) / shape);
    }
    const double d = shape - 1.0 / 3, c = 1 / sqrt(9 * d);
    for (;;) {
        const double z = sim_normal(rng), t = c * z;
        if (t <= -1)
            continue;
        const double excess = t * (3 + t * (3 + t)), u = sim_uniform_open(rng);
        if (u < 1 - 0.0331 * sim_square(z * z) || log(u) < z * z / 2 + d * (3 * log1p(t) - excess))
            return d * (1 + t) * (1 + t) * (1 + t);
    }
}
