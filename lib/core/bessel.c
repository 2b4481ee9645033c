/* B(a, w) by quadrature. In log g its integrand is smooth and falls doubly exponentially, so the
 * trapezoid rule converges geometrically, whatever the order. GSL has K too, but loading it would
 * slow every cluster tool's start, and z^a K_a(z) overflows in two parts long before it does as a
 * whole. */
#include "core/bessel.h"

#include "core/numeric.h"

enum { FIRST_OCTAVE = -28 };

/* The sum of the trapezoid rule's terms on one side of the mode, relative to the term at the mode.
 * The sign of `step` picks the side. */
static double one_side(double order, double rising, double falling, double step)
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
    const double sum = 1 + one_side(order, mode, other, step) + one_side(order, mode, other, -step);
    return order * log(mode) - mode - other + log(sum * step);
}

void sim_bessel_init(sim_bessel *bessel, double order, double divisor)
{
    *bessel = (sim_bessel){.order = order, .log_divisor = log_gamma(divisor)};
    sim_chebyshev_basis basis;
    sim_chebyshev_basis_init(&basis);
    for (int octave = 0; octave < SIM_BESSEL_OCTAVES; octave++) {
        double values[SIM_CHEBYSHEV_TERMS];
        for (int j = 0; j < SIM_CHEBYSHEV_TERMS; j++) {
            const double w = ldexp((3 + basis.root[j]) / 2, FIRST_OCTAVE + octave);
            values[j] = by_quadrature(order, w) - bessel->log_divisor;
        }
        bessel->series[octave] = sim_chebyshev_fit(&basis, values);
    }
}

/* The exponent of w picks the series, and its mantissa, mapped to [-1, 1], is the argument. */
double sim_bessel_log(const sim_bessel *bessel, double w)
{
    const uint64_t bits = sim_bits_of(w), octave = (bits >> 52) - (1023 + FIRST_OCTAVE);
    if (octave >= SIM_BESSEL_OCTAVES)
        return by_quadrature(bessel->order, w) - bessel->log_divisor;
    const double t = 2 * sim_double_of(bits << 12 >> 12 | sim_bits_of(1)) - 3;
    return sim_chebyshev_sum(&bessel->series[octave], t);
}
