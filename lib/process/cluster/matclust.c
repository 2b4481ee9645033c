/* The Matérn cluster kernel: 1 / (pi s^2), for r <= s. */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static sim_point displace(const sim_kernel *kernel, sim_rng *rng)
{
    double x, y;
    sim_uniform_disc(rng, &x, &y);
    return (sim_point){kernel->scale * x, kernel->scale * y};
}

static double density(const sim_kernel *kernel, double squared)
{
    return squared <= sim_square(kernel->scale) ? kernel->overlap : 0;
}

static double tail(const sim_kernel *kernel, double r)
{
    return sim_max(1 - sim_square(r / kernel->scale), 0);
}

static double radius(const sim_kernel *kernel, double p)
{
    return kernel->scale * sqrt(1 - p);
}

sim_kernel sim_matclust_kernel(double scale)
{
    sim_kernel kernel = {scale, displace, density, tail, radius};
    kernel.overlap = 1 / (SIM_PI * scale * scale);
    kernel.flat = true;
    return kernel;
}
