/* The variance-gamma kernel: z^nu K_nu(z) / (2^(nu+1) pi s^2 Gamma(nu+1)), where z = r/s. It is the
 * law of a normal vector whose variance is 2 s^2 times a gamma variate of shape nu + 1 (Jalilian,
 * Guan and Waagepetersen 2013). */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static sim_point displace(const sim_kernel *kernel, sim_rng *rng)
{
    const double stretch = kernel->scale * sqrt(2 * sim_gamma(rng, kernel->nu + 1));
    const double x = sim_normal(rng), y = sim_normal(rng);
    return (sim_point){stretch * x, stretch * y};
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
    sim_kernel kernel = {scale, displace, density, tail, radius};
    kernel.usual_tail = 1e-3;
    kernel.overlap = nu > -0.5 ? 1 / (4 * SIM_PI * scale * scale * (2 * nu + 1)) : INFINITY;
    kernel.nu = nu;
    kernel.bessel = tables;
    return kernel;
}
