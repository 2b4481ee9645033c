/* The Matérn cluster kernel: 1 / (pi s^2), for r <= s. */
#include "geom/ball.h"
#include "process/cluster/kernel.h"
#include "random/variates.h"

static void displace(const sim_kernel *kernel, sim_rng *rng, sim_rows rows)
{
    const size_t dim = kernel->dim > 2 ? 3 : 2;
    for (size_t i = 0; i < rows.count; i++) {
        double step[3];
        if (dim > 2)
            sim_uniform_ball(rng, step);
        else
            sim_uniform_disc(rng, &step[0], &step[1]);
        for (size_t axis = 0; axis < dim; axis++)
            sim_rows_column(rows, axis)[i] = kernel->scale * step[axis];
    }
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
    sim_kernel kernel = {scale, displace, density, tail, radius, SIM_MATCLUST, 2};
    kernel.overlap = 1 / (SIM_PI * scale * scale);
    kernel.flat = true;
    return kernel;
}

static double spatial_tail(const sim_kernel *kernel, double r)
{
    return sim_max(1 - pow(r / kernel->scale, 3), 0);
}

static double spatial_radius(const sim_kernel *kernel, double p)
{
    return kernel->scale * cbrt(1 - p);
}

void sim_matclust_lift(sim_kernel *kernel)
{
    kernel->tail = spatial_tail;
    kernel->radius = spatial_radius;
    kernel->overlap = 1 / sim_ball_volume(3, kernel->scale);
}
