/* The variance-gamma kernel: z^nu K_nu(z) / (2^(nu+1) pi s^2 Gamma(nu+1)), where z = r/s. It is the
 * law of a normal vector whose variance is 2 s^2 times a gamma variate of shape nu + 1 (Jalilian,
 * Guan and Waagepetersen 2013). */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static void displace(const sim_kernel *kernel, sim_rng *rng, sim_rows rows)
{
    for (size_t i = 0; i < rows.count; i++) {
        const double stretch = kernel->scale * sqrt(2 * sim_gamma(rng, kernel->nu + 1));
        for (size_t axis = 0; axis < kernel->dim; axis++)
            sim_rows_column(rows, axis)[i] = stretch * sim_normal(rng);
    }
}

static double density(const sim_kernel *kernel, double squared)
{
    const double unit = sim_square(kernel->scale);
    return exp(sim_bessel_log(&kernel->bessel[0], squared / unit)) / (4 * SIM_PI * unit);
}

static double tail(const sim_kernel *kernel, double r)
{
    return sim_min(exp(sim_bessel_log(&kernel->bessel[1], sim_square(r / kernel->scale))), 1);
}

/* Inverts the tail, with w = z^2. The log of the tail is concave in log z^2, so Newton's method
 * closes in from above. A step upwards is kept short, since the way back would be slow. */
static double radius(const sim_kernel *kernel, double p)
{
    const double goal = log(p);
    double w = goal * (goal - 4 * (kernel->nu + 1));
    for (int round = 0; round < 100 && w > 1e-280; round++) {
        const double log_tail = sim_bessel_log(&kernel->bessel[1], w);
        const double slope = w / 4 * exp(sim_bessel_log(&kernel->bessel[0], w) - log_tail);
        const double step = sim_min((log_tail - goal) / slope, 1);
        w *= exp(step);
        if (fabs(step) < 1e-7)
            break;
    }
    return kernel->scale * sqrt(w);
}

sim_kernel sim_vargamma_kernel(double scale, double nu, sim_bessel tables[static 2])
{
    sim_bessel_init(&tables[0], nu, nu + 1);
    sim_bessel_init(&tables[1], nu + 1, nu + 1);
    sim_kernel kernel = {scale, displace, density, tail, radius, SIM_VARGAMMA, 2};
    kernel.usual_tail = 1e-3;
    kernel.overlap = nu > -0.5 ? 1 / (4 * SIM_PI * scale * scale * (2 * nu + 1)) : INFINITY;
    kernel.nu = nu;
    kernel.bessel = tables;
    return kernel;
}

/* In space the table's order is nu - 1/2. */
static double spatial_density(const sim_kernel *kernel, double squared)
{
    return density(kernel, squared) / (sqrt(4 * SIM_PI) * kernel->scale);
}

/* The normal tail, averaged over the gamma variate g by the trapezoid rule in log g. As in
 * core/bessel.c, the rule starts near the mode and converges geometrically. */
static double spatial_tail(const sim_kernel *kernel, double r)
{
    const double shape = kernel->nu + 1, z = sim_max(r / kernel->scale, 1e-140);
    const double curvature = hypot(shape, z), start = log((shape + curvature) / 2);
    const double step = sim_min(0.25, 0.55 / sqrt(curvature));
    double sum = 0;
    for (int side = -1; side <= 1; side += 2) {
        double term = INFINITY;
        for (int k = side > 0; term > 1e-17 * sum; k += side) {
            const double u = start + k * step, g = exp(u);
            term = exp(shape * u - g - kernel->bessel->log_divisor) *
                   sim_normal_spatial_tail(z / sqrt(2 * g));
            sum += term;
        }
    }
    return sim_min(sum * step, 1);
}

void sim_vargamma_lift(sim_kernel *kernel, sim_bessel *table)
{
    const double shape = 2 * kernel->nu + 2; /* of the difference between two siblings */
    int sign;
    sim_bessel_init(table, kernel->nu - 0.5, kernel->nu + 1);
    kernel->bessel = table;
    kernel->density = spatial_density;
    kernel->tail = spatial_tail;
    kernel->radius = sim_spatial_radius;
    kernel->radius_cost = 300;
    kernel->overlap = shape > 1.5 ? exp(lgamma_r(shape - 1.5, &sign) - lgamma_r(shape, &sign)) /
                                        pow(4 * SIM_PI * sim_square(kernel->scale), 1.5)
                                  : INFINITY;
}
