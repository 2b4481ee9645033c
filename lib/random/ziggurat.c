/* The slow paths of the ziggurat method: the wedges beside the layers, and the tails. */
#include "random/variates.h"

static double height_in(sim_rng *rng, const sim_layers *layers, unsigned layer)
{
    return sim_uniform_in(rng, layers->y[layer], layers->y[layer + 1]);
}

double sim_normal_overhang(sim_rng *rng, unsigned layer, double x)
{
    if (layer > 0)
        return height_in(rng, &sim_normal_layers, layer) < exp(-x * x / 2) ? x : sim_normal(rng);
    /* The tail, by rejection from an exponential (Marsaglia 1964). */
    const double edge = sim_normal_layers.x[1];
    for (;;) {
        const double excess = sim_exponential(rng) / edge;
        if (2 * sim_exponential(rng) > excess * excess)
            return copysign(edge + excess, x);
    }
}

double sim_exponential_overhang(sim_rng *rng, unsigned layer, double x)
{
    if (layer == 0)
        return sim_exponential_layers.x[1] + sim_exponential(rng);
    return height_in(rng, &sim_exponential_layers, layer) < exp(-x) ? x : sim_exponential(rng);
}
