/* The smaller tail is summed outwards from its largest term. Near a very large mean that would take
 * too many terms, and the uniform expansion of Temme (1979), "The asymptotic expansion of the
 * incomplete gamma functions", stands in. GSL's functions lose digits at such orders. */
#include "stat/distribution/poisson_tail.h"

#include "random/variates.h"

#include <float.h>

static bool needs_expansion(double k, double mean)
{
    return k > 2e5 && fabs(mean - k) < 0.02 * k;
}

/* exp(x^2) erfc(x), for x from about 0 up. */
static double scaled_erfc(double x)
{
    if (x < 8)
        return exp(x * x) * erfc(x);
    double fraction = x;
    for (int n = 20; n > 0; n--)
        fraction = x + n / (2 * fraction);
    return 1 / (sqrt(SIM_PI) * fraction);
}

/* P(N >= k) if `upper`, and otherwise P(N < k), over P(N = k). With m = mean / k - 1, the variable
 * of the expansion is given by eta^2 / 2 = m - log(1 + m). */
static double expansion(double k, double mean, bool upper)
{
    const double m = (mean - k) / k;
    double series = 0;
    for (int n = 12; n >= 2; n--)
        series = 2.0 / n - m * series;
    const double eta = m * sqrt(series), sign = upper ? -1 : 1;
    const double c0 =
        -1.0 / 3 + eta * (1.0 / 12 + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta / 2835)));
    const double c1 = -1.0 / 540 + eta * (-1.0 / 288 + eta / 378);
    return exp(1 / (12 * k)) *
           (sqrt(SIM_PI * k / 2) * scaled_erfc(sign * eta * sqrt(k / 2)) + sign * (c0 + c1 / k));
}

double sim_poisson_tail_ratio(double k, double mean)
{
    if (needs_expansion(k, mean))
        return expansion(k, mean, true);
    double sum = 1, term = 1;
    for (int i = 1; term > DBL_EPSILON / 64 * sum; i++) {
        term *= mean / (k + i);
        sum += term;
    }
    return sum;
}

/* P(N < k) / P(N = k), for k below the mean. */
static double head_ratio(double k, double mean)
{
    if (needs_expansion(k, mean))
        return expansion(k, mean, false);
    double sum = 0, term = 1;
    for (int i = 0; term > DBL_EPSILON / 64 * sum; i++) {
        term *= (k - i) / mean;
        sum += term;
    }
    return sum;
}

double sim_poisson_log_tail(double k, double mean, bool upper)
{
    if (k < 0 || isinf(mean) || mean == 0)
        return (k < 0 || isinf(mean)) == upper ? 0 : -INFINITY;
    const bool beyond = k + 1 >= mean;
    const double ratio = beyond ? sim_poisson_tail_ratio(k + 1, mean) : head_ratio(k + 1, mean);
    const double small = sim_poisson_log_mass(k + 1, mean) + log(ratio);
    return beyond == upper ? small : log1p(-exp(small));
}
