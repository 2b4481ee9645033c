/* The Cauchy kernel: (1 + z^2)^(-3/2) / (2 pi s^2), where z = r/s. It is the law of a normal vector
 * divided by a further normal. */
#include "process/cluster/kernel.h"
#include "random/variates.h"

static void displace(const sim_kernel *kernel, sim_rng *rng, sim_rows rows)
{
    for (size_t i = 0; i < rows.count; i++) {
        const double x = sim_normal(rng), y = sim_normal(rng),
                     stretch = kernel->scale / sim_normal(rng);
        sim_rows_column(rows, 0)[i] = stretch * x;
        sim_rows_column(rows, 1)[i] = stretch * y;
        if (kernel->dim > 2)
            sim_rows_column(rows, 2)[i] = stretch * sim_normal(rng);
    }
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
    sim_kernel kernel = {scale, displace, density, tail, radius, SIM_CAUCHY, 2};
    kernel.usual_tail = 1e-3;
    kernel.overlap = 1 / (8 * SIM_PI * scale * scale);
    kernel.core = scale;
    return kernel;
}

static double spatial_density(const sim_kernel *kernel, double squared)
{
    return kernel->scale / sim_square(SIM_PI * (sim_square(kernel->scale) + squared));
}

static double spatial_tail(const sim_kernel *kernel, double r)
{
    const double z = r / kernel->scale;
    return 2 / SIM_PI * (atan2(1, z) + 1 / (z + 1 / z));
}

void sim_cauchy_lift(sim_kernel *kernel)
{
    kernel->density = spatial_density;
    kernel->tail = spatial_tail;
    kernel->radius = sim_spatial_radius;
    kernel->radius_cost = 30;
    kernel->overlap /= SIM_PI * kernel->scale;
}
