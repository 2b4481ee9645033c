/* Many Poisson variates of one mean. They are those that sim_poisson would give, but come sooner.
 */
#ifndef SIM_RANDOM_POISSON_H
#define SIM_RANDOM_POISSON_H

#include "random/rng.h"

enum { SIM_POISSON_MASSES = 64 };

/* The hat function of transformed rejection. */
typedef struct {
    double a, b, scale, squeeze;
} sim_poisson_hat;

typedef struct {
    double mean;
    sim_poisson_hat hat;
    double mass[SIM_POISSON_MASSES]; /* P(0), P(1) and so on */
} sim_poisson_sampler;

void sim_poisson_sampler_init(sim_poisson_sampler *sampler, double mean);
double sim_poisson_sample(const sim_poisson_sampler *sampler, sim_rng *rng);

#endif
