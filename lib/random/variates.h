/* Exact variates. Counts are returned as doubles, which hold them whole up to 2^53. */
#ifndef SIM_RANDOM_VARIATES_H
#define SIM_RANDOM_VARIATES_H

#include "random/rng.h"
#include "random/ziggurat.h"

#include <stdbool.h>

/* Uniform on [0, 1). */
static inline double sim_uniform(sim_rng *rng)
{
    return (double)(int64_t)(sim_rng_bits(rng) >> 11) * 0x1p-53;
}

/* Uniform on (0, 1), for logarithms and quantile functions. */
static inline double sim_uniform_open(sim_rng *rng)
{
    return (double)(int64_t)(sim_rng_bits(rng) >> 11 | 1) * 0x1p-53;
}

/* Uniform between lo and hi. Round-off may give hi, but never more. */
static inline double sim_uniform_in(sim_rng *rng, double lo, double hi)
{
    return sim_min(lo + sim_uniform(rng) * (hi - lo), hi);
}

/* Uniform on 0 .. count - 1, by multiplication and a rare rejection (Lemire 2019). */
static inline uint64_t sim_uniform_below(sim_rng *rng, uint64_t count)
{
    for (;;) {
        const sim_u128 product = (sim_u128)sim_rng_bits(rng) * count;
        if ((uint64_t)product >= count || (uint64_t)product >= -count % count)
            return (uint64_t)(product >> 64);
    }
}

/* Puts the items in a uniformly random order, by the Fisher-Yates shuffle. */
static inline void sim_shuffle(sim_rng *rng, size_t *items, size_t count)
{
    while (count > 1) {
        const size_t pick = sim_uniform_below(rng, count--), held = items[pick];
        items[pick] = items[count];
        items[count] = held;
    }
}

/* A uniform point of the unit disc, other than its centre. Returns its squared radius. */
static inline double sim_uniform_disc(sim_rng *rng, double *x, double *y)
{
    for (;;) {
        *x = 2 * sim_uniform(rng) - 1;
        *y = 2 * sim_uniform(rng) - 1;
        const double squared = *x * *x + *y * *y;
        if (squared < 1 && squared > 0)
            return squared;
    }
}

/* A vector of the given length in a uniform direction. */
static inline void sim_uniform_direction(sim_rng *rng, double length, double *x, double *y)
{
    const double stretch = length / sqrt(sim_uniform_disc(rng, x, y));
    *x *= stretch;
    *y *= stretch;
}

/* A uniform point of the unit ball in space, other than its centre. Returns its squared radius. */
static inline double sim_uniform_ball(sim_rng *rng, double point[static 3])
{
    for (;;) {
        double squared = 0;
        for (int axis = 0; axis < 3; axis++)
            squared += sim_square(point[axis] = 2 * sim_uniform(rng) - 1);
        if (squared < 1 && squared > 0)
            return squared;
    }
}

/* Many values of sim_uniform_in's law, several times faster. */
void sim_uniform_fill(sim_rng *rng, double lo, double hi, double *out, size_t count);

/* Standard normal. */
static inline double sim_normal(sim_rng *rng)
{
    const uint64_t bits = sim_rng_bits(rng);
    const unsigned layer = bits % SIM_LAYERS;
    const double x = (double)((int64_t)bits >> 11 | 1) * 0x1p-52 * sim_normal_layers.x[layer];
    return fabs(x) < sim_normal_layers.x[layer + 1] ? x : sim_normal_overhang(rng, layer, x);
}

/* Exponential with mean 1. It is never 0. */
static inline double sim_exponential(sim_rng *rng)
{
    const uint64_t bits = sim_rng_bits(rng);
    const unsigned layer = bits % SIM_LAYERS;
    const double x = (double)(int64_t)(bits >> 11 | 1) * 0x1p-53 * sim_exponential_layers.x[layer];
    return x < sim_exponential_layers.x[layer + 1] ? x : sim_exponential_overhang(rng, layer, x);
}

/* Gamma with scale 1, and shape >= 0. */
double sim_gamma(sim_rng *rng, double shape);
/* Poisson, with any finite mean >= 0. */
double sim_poisson(sim_rng *rng, double mean);
/* The number of successes in a whole number of trials, each with probability p. */
double sim_binomial(sim_rng *rng, double trials, double p);

/* log P(N = k) for N Poisson, without cancellation when k and the mean are large. */
double sim_poisson_log_mass(double k, double mean);

#endif
