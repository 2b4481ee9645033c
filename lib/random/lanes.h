/* Uniforms from SIM_GENERATORS generators abreast. Value i comes from generator i %
 * SIM_GENERATORS, and `count` is a multiple of that. */
#ifndef SIM_RANDOM_LANES_H
#define SIM_RANDOM_LANES_H

#include "core/cpu.h"
#include "random/variates.h"

enum { SIM_GENERATORS = 16 };

void sim_fill_lanes(const sim_rng *lanes, double lo, double hi, double *out, size_t count);
void sim_fill_lanes_avx2(const sim_rng *lanes, double lo, double hi, double *out, size_t count);
void sim_fill_lanes_avx512(const sim_rng *lanes, double lo, double hi, double *out, size_t count);

#endif
