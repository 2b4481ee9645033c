#include "fit/second_order.h"

/* The difference of two variance-gamma displacements is another, of shape 2 nu + 1. */
const sim_bessel *sim_vargamma_difference(double nu, sim_arena *arena, sim_error *err)
{
    const double most = SIM_BESSEL_MOST_ORDER / 2.0 - 1;
    if (!(nu > -1 && nu <= most)) {
        sim_misuse(err, "`nu` must be above -1, and at most %g, not %g", most, nu);
        return NULL;
    }
    sim_bessel *table = sim_arena_take(arena, sizeof *table, err);
    if (table)
        sim_bessel_init(table, 2 * nu + 2, 2 * nu + 2);
    return table;
}

/* The chance that two uniform points of a disc are within t diameters of each other. */
static double disc_distance(double t)
{
    if (t >= 1)
        return 1;
    const double square = t * t, angle = asin(t);
    return 4 * square +
           2 / SIM_PI * ((1 - 4 * square) * angle - t * (1 + 2 * square) * sqrt(1 - square));
}

/* H: the chance that two siblings are within z scales of each other. */
static double sibling_distance(const sim_cox_family *family, double z)
{
    switch (family->kernel) {
    case SIM_THOMAS:
        return z < 13 ? 1 - exp(-z * z / 4) : 1;
    case SIM_MATCLUST:
        return disc_distance(z / 2);
    case SIM_CAUCHY:
        return 1 - 1 / sqrt(1 + z * z / 4);
    default:
        return z > 0 ? sim_max(-expm1(sim_bessel_log(family->bessel, z * z)), 0) : 0;
    }
}

/* Integrates 2 pi r (exp(C(r)) - 1) over each step, by Gauss's rule of two nodes. */
static void gaussian_excess(sim_covariance covariance, const double *r, size_t count,
                            double *excess)
{
    excess[0] = 0;
    for (size_t k = 1; k < count; k++) {
        const double step = r[k] - r[k - 1];
        excess[k] = excess[k - 1];
        for (int side = -1; side <= 1; side += 2) {
            const double node = r[k - 1] + step * (0.5 + side / sqrt(12));
            excess[k] += SIM_PI * step * node *
                         expm1(covariance.variance * sim_correlation(&covariance, node));
        }
    }
}

void sim_excess_k(const sim_cox_family *family, sim_clustering clustering, const double *r,
                  size_t count, double *excess)
{
    sim_covariance covariance = family->covariance;
    covariance.variance = clustering.strength;
    covariance.scale = clustering.scale;
    if (family->gaussian)
        gaussian_excess(covariance, r, count, excess);
    for (size_t k = 0; !family->gaussian && k < count; k++)
        excess[k] = clustering.strength * sibling_distance(family, r[k] / clustering.scale);
}
