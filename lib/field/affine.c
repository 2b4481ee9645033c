#include "field/affine.h"

#include <float.h>

enum { HIGHEST_POWER = 8 };

/* A few roundings: one in the expression's own operation, and the rest in ours. */
#define ROUND_OFF (16 * DBL_EPSILON)

static double radius(const sim_affine *a)
{
    double sum = a->error;
    for (size_t i = 0; i < SIM_AFFINE_VARIABLES; i++)
        sum += fabs(a->slope[i]);
    return sum;
}

static double magnitude(const sim_affine *a)
{
    return fabs(a->centre) + radius(a);
}

sim_affine sim_affine_of(sim_interval range, size_t variable)
{
    if (range.nan || !isfinite(range.hi - range.lo))
        return (sim_affine){.error = INFINITY};
    if (range.lo == range.hi)
        return (sim_affine){range.lo};
    const double half = (range.hi - range.lo) / 2;
    sim_affine a = {range.lo + half, .error = ROUND_OFF * (fabs(range.lo) + half)};
    *(variable < SIM_AFFINE_VARIABLES ? &a.slope[variable] : &a.error) += half;
    return a;
}

sim_interval sim_affine_range(const sim_affine *a)
{
    const double reach = radius(a) + ROUND_OFF * magnitude(a);
    return isfinite(reach) ? (sim_interval){a->centre - reach, a->centre + reach, false}
                           : SIM_ANYTHING;
}

/* p a + q b, with a further error. */
static sim_affine combine(double p, const sim_affine *a, double q, const sim_affine *b,
                          double error)
{
    sim_affine sum = {p * a->centre + q * b->centre};
    for (size_t i = 0; i < SIM_AFFINE_VARIABLES; i++)
        sum.slope[i] = p * a->slope[i] + q * b->slope[i];
    sum.error = fabs(p) * a->error + fabs(q) * b->error + error +
                ROUND_OFF * (fabs(p) * magnitude(a) + fabs(q) * magnitude(b) + error) + DBL_MIN;
    return sum;
}

static sim_affine multiply(const sim_affine *a, const sim_affine *b)
{
    sim_affine product = combine(b->centre, a, a->centre, b, radius(a) * radius(b));
    product.centre = a->centre * b->centre;
    return product;
}

static bool raise_to(sim_affine *a, const sim_affine *power)
{
    const double exponent = power->centre;
    if (radius(power) != 0 || exponent != floor(exponent) || exponent < 1 ||
        exponent > HIGHEST_POWER)
        return false;
    const sim_affine base = *a;
    for (int k = 1; k < (int)exponent; k++)
        *a = multiply(a, &base);
    return true;
}

bool sim_affine_apply(sim_polynomial_role role, sim_affine *operands)
{
    sim_affine *a = operands;
    const sim_affine *b = operands + 1;
    switch (role) {
    case SIM_SUM:
    case SIM_DIFFERENCE:
        *a = combine(1, a, role == SIM_SUM ? 1 : -1, b, 0);
        return true;
    case SIM_NEGATION:
        *a = combine(-1, a, 0, a, 0);
        return true;
    case SIM_PRODUCT:
    case SIM_SQUARE:
        *a = multiply(a, role == SIM_SQUARE ? a : b);
        return true;
    case SIM_RATIO:
        if (radius(b) != 0 || !isnormal(1 / b->centre))
            return false;
        *a = combine(1 / b->centre, a, 0, a, 0);
        return true;
    default:
        return role == SIM_POWER && raise_to(a, b);
    }
}
