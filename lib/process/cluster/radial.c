/* Inverting a kernel's tail in space, where only the flat one has a formula for it. */
#include "process/cluster/kernel.h"

/* The least log of a distance in scales, whose square must not underflow. */
#define LEAST_LOG (-320.0)

/* Newton's method on the log of the tail against the log of the distance. A step that leaves the
 * bracket gives way to bisection, or while that is open, to a stride that doubles. */
double sim_spatial_radius(const sim_kernel *kernel, double p)
{
    double t = 1, lo = LEAST_LOG, hi = INFINITY, stride = 0.5;
    for (int round = 0; round < 200; round++) {
        const double r = kernel->scale * exp(t), tail = kernel->tail(kernel, r);
        *(tail > p ? &lo : &hi) = t;
        const double slope = 4 * SIM_PI * r * r * r * kernel->density(kernel, r * r) / tail;
        const double step = log(tail / p) / slope;
        if (hi - lo < 1e-13)
            return r;
        if (fabs(step) < 1e-7 && slope < INFINITY)
            return r * exp(step);
        if (isinf(hi))
            t += step < stride ? step : (stride *= 2);
        else
            t = t + step > lo && t + step < hi ? t + step : (lo + hi) / 2;
    }
    return kernel->scale * exp(t);
}
