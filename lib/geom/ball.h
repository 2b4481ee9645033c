/* Balls in any dimension. */
#ifndef SIM_GEOM_BALL_H
#define SIM_GEOM_BALL_H

#include "core/numeric.h"

/* The volume of a ball, by the recurrence V(d) = V(d - 2) 2 pi r^2 / d. */
static inline double sim_ball_volume(size_t dim, double radius)
{
    double volume = dim % 2 ? 2 * radius : 1;
    for (size_t d = 2 + dim % 2; d <= dim; d += 2)
        volume *= 2 * SIM_PI * radius * radius / (double)d;
    return volume;
}

#endif
