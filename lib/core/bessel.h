/* The modified Bessel function K, in the form that kernels and covariances need:
 *
 *     B(a, w) = integral over g > 0 of g^(a-1) exp(-g - w/4g) = 2 (z/2)^a K_a(z),  w = z^2.
 *
 * It falls from Gamma(a) at w = 0, or from infinity if a <= 0. */
#ifndef SIM_CORE_BESSEL_H
#define SIM_CORE_BESSEL_H

#include "core/chebyshev.h"

enum { SIM_BESSEL_OCTAVES = 48, SIM_BESSEL_MOST_ORDER = 10000 };

/* B(order, w) / Gamma(divisor), with a Chebyshev series for its logarithm on each octave of w. */
typedef struct {
    double order, log_divisor;
    sim_chebyshev_series series[SIM_BESSEL_OCTAVES];
} sim_bessel;

void sim_bessel_init(sim_bessel *bessel, double order, double divisor);
/* log(B(order, w) / Gamma(divisor)), to within about 1e-12 for a modest order. */
double sim_bessel_log(const sim_bessel *bessel, double w);

#endif
