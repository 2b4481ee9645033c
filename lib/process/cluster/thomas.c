/* The Thomas kernel: exp(-z^2/2) / (2 pi s^2), where z = r/s. */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static sim_point displace(const sim_kernel *kernel, sim_rng *rng)
{
    const double x = sim_normal(rng), y = sim_normal(rng);
    return (sim_point){kernel->scale * x, kernel->scale * y};
}

static double density(const sim_kernel *kernel, double squared)
{
    const double variance = sim_square(kernel->scale);
    return exp(-squared / (2 * variance)) / (2 * SIM_PI * variance);
}

static double tail(const sim_kernel *kernel, double r)
{
    return exp(-sim_square(r / kernel->scale) / 2);
}

static double radius(const sim_kernel *kernel, double p)
{
    return kernel->scale * sqrt(-2 * log(p));
}

sim_kernel sim_thomas_kernel(double scale)
{
    sim_kernel kernel = {scale, displace, density, tail, radius};
    kernel.usual_tail = exp(-8); /* 4 scales */
    kernel.overlap = 1 / (4 * SIM_PI * scale * scale);
    kernel.core = scale;
    return kernel;
}
