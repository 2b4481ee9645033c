/* The Cauchy kernel: (1 + z^2)^(-3/2) / (2 pi s^2), where z = r/s. It is the law of a normal vector
 * divided by a further normal. */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static sim_point displace(const sim_kernel *kernel, sim_rng *rng)
{
    const double x = sim_normal(rng), y = sim_normal(rng),
                 stretch = kernel->scale / sim_normal(rng);
    return (sim_point){stretch * x, stretch * y};
}

static double density(const sim_kernel *kernel, double squared)
{
    const double sum = sim_square(kernel->scale) + squared;
    return kernel->scale / (2 * SIM_PI * sum * sqrt(sum));
}

static double tail(const sim_kernel *kernel, double r)
{
    return kernel->scale / hypot(kernel->scale, r);
}

static double radius(const sim_kernel *kernel, double p)
{
    return kernel->scale * sqrt((1 - p) * (1 + p)) / p;
}

sim_kernel sim_cauchy_kernel(double scale)
{
    sim_kernel kernel = {scale, displace, density, tail, radius};
    kernel.usual_tail = 1e-3;
    kernel.overlap = 1 / (8 * SIM_PI * scale * scale);
    kernel.core = scale;
    return kernel;
}
