/* In log g the integrand is smooth and falls doubly exponentially, so the trapezoid rule converges
 * geometrically, whatever the order. GSL has K too, but loading it would slow every cluster tool's
 * start, and z^a K_a(z) overflows in two parts long before it does as a whole. */
#include "core/bessel.h"

#include "core/numeric.h"

enum { FIRST_OCTAVE = -28 };

/* The terms on one side of the mode, as shares of the one there. */
static double flank(double order, double rising, double falling, double step)
{
    const double factor = exp(step);
    double sum = 0, stretch = 1;
    for (int k = 1;; k++) {
        stretch *= factor;
        const double power =
            order * k * step - rising * (stretch - 1) - falling * (1 / stretch - 1);
        if (!(power > -38))
            return sum;
        sum += exp(power);
    }
}

static double log_gamma(double a)
{
    int sign;
    return lgamma_r(a, &sign);
}

static double by_quadrature(double order, double w)
{
    if (w == 0)
        return order > 0 ? log_gamma(order) : INFINITY;
    if (w > 1e14)
        return -INFINITY;
    w = sim_max(w, 1e-290);
    const double curvature = sqrt(order * order + w);
    const double mode = order > 0 ? (order + curvature) / 2 : w / (2 * (curvature - order));
    const double other = w / (4 * mode), step = sim_min(0.25, 0.55 / sqrt(curvature));
    const double sum = 1 + flank(order, mode, other, step) + flank(order, mode, other, -step);
    return order * log(mode) - mode - other + log(sum * step);
}

void sim_bessel_init(sim_bessel *bessel, double order, double divisor)
{
    enum { N = SIM_BESSEL_TERMS };
    *bessel = (sim_bessel){.order = order, .log_divisor = log_gamma(divisor)};
    for (int node = 0; node < N; node++) {
        double wave[N];
        for (int k = 0; k < N; k++)
            wave[k] = cos(SIM_PI * k * (node + 0.5) / N);
        for (int octave = 0; octave < SIM_BESSEL_OCTAVES; octave++) {
            const double w = ldexp((3 + wave[1]) / 2, FIRST_OCTAVE + octave);
            const double value = by_quadrature(order, w) - bessel->log_divisor;
            for (int k = 0; k < N; k++)
                bessel->series[octave][k] += value * wave[k] * (k ? 2 : 1) / N;
        }
    }
}

double sim_bessel_log(const sim_bessel *bessel, double w)
{
    const uint64_t bits = sim_bits_of(w), octave = (bits >> 52) - (1023 + FIRST_OCTAVE);
    if (octave >= SIM_BESSEL_OCTAVES)
        return by_quadrature(bessel->order, w) - bessel->log_divisor;
    const double t = 2 * sim_double_of(bits << 12 >> 12 | sim_bits_of(1)) - 3;
    const double *series = bessel->series[octave];
    double next = 0, after = 0; /* Clenshaw's recurrence */
    for (int k = SIM_BESSEL_TERMS - 1; k > 0; k--) {
        const double term = (series[k] - after) + 2 * t * next;
        after = next;
        next = term;
    }
    return (series[0] - after) + t * next;
}
