/* Uniform points of a ball in any dimension. */
#ifndef SIM_RANDOM_BALL_H
#define SIM_RANDOM_BALL_H

#include "random/variates.h"

/* A uniform point of the unit ball. Beyond three dimensions, it is the first `dim` coordinates of a
 * uniform point on the sphere in dim + 2 dimensions, whose last two squares add up to twice an
 * exponential variate. */
static inline void sim_uniform_in_ball(sim_rng *rng, size_t dim, double *point)
{
    if (dim == 2) {
        sim_uniform_disc(rng, &point[0], &point[1]);
        return;
    }
    if (dim == 3) {
        sim_uniform_ball(rng, point);
        return;
    }
    double squared = 2 * sim_exponential(rng);
    for (size_t axis = 0; axis < dim; axis++) {
        point[axis] = sim_normal(rng);
        squared += sim_square(point[axis]);
    }
    const double shrink = 1 / sqrt(squared);
    for (size_t axis = 0; axis < dim; axis++)
        point[axis] *= shrink;
}

#endif
