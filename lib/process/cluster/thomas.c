/* The Thomas kernel: exp(-z^2/2) / (2 pi s^2), where z = r/s. */
#include "process/cluster/kernel.h"
#include "random/variates.h"

/* The variates are drawn in a loop of their own, which is simple enough for the compiler to keep
 * the generator's state in registers. */
static void displace(const sim_kernel *kernel, sim_rng *rng, sim_rows rows)
{
    const size_t dim = kernel->dim, count = dim * rows.count;
    double normal[3 * SIM_BLOCK_ROWS];
    for (size_t i = 0; i < count; i++)
        normal[i] = sim_normal(rng);
    for (size_t axis = 0; axis < dim; axis++) {
        double *x = sim_rows_column(rows, axis);
        for (size_t i = axis; i < count; i += dim)
            *x++ = kernel->scale * normal[i];
    }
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
    sim_kernel kernel = {scale, displace, density, tail, radius, SIM_THOMAS, 2};
    kernel.usual_tail = exp(-8); /* 4 scales */
    kernel.overlap = 1 / (4 * SIM_PI * scale * scale);
    kernel.core = scale;
    return kernel;
}

static double spatial_density(const sim_kernel *kernel, double squared)
{
    return density(kernel, squared) / (sqrt(2 * SIM_PI) * kernel->scale);
}

double sim_normal_spatial_tail(double z)
{
    return erfc(z / sqrt(2)) + sqrt(2 / SIM_PI) * z * exp(-z * z / 2);
}

static double spatial_tail(const sim_kernel *kernel, double r)
{
    return sim_normal_spatial_tail(r / kernel->scale);
}

void sim_thomas_lift(sim_kernel *kernel)
{
    kernel->density = spatial_density;
    kernel->tail = spatial_tail;
    kernel->radius = sim_spatial_radius;
    kernel->radius_cost = 30;
    kernel->usual_tail = sim_normal_spatial_tail(4);
    kernel->overlap = pow(kernel->overlap, 1.5);
}
