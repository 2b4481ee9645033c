/* The ziggurat method (Marsaglia and Tsang 2000). Layers of equal area cover a falling density f.
 * Layer i spans [0, x[i]] between the heights y[i] and y[i + 1], and is wholly under f up to
 * x[i + 1]. Layer 0 includes the tail beyond x[1]. The layer and the abscissa use separate bits. */
#ifndef SIM_RANDOM_ZIGGURAT_H
#define SIM_RANDOM_ZIGGURAT_H

#include "random/rng.h"

enum { SIM_LAYERS = 256 };

typedef struct {
    double x[SIM_LAYERS + 1], y[SIM_LAYERS + 1];
} sim_layers;

extern const sim_layers sim_normal_layers, sim_exponential_layers;

/* These finish a draw in the rare case that x is beyond the part of its layer that is surely under
 * f. */
double sim_normal_overhang(sim_rng *rng, unsigned layer, double x);
double sim_exponential_overhang(sim_rng *rng, unsigned layer, double x);

#endif
