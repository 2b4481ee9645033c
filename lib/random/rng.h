/* Random bits: PCG64-DXSM (O'Neill 2014, with the output function that numpy adopted), in streams
 * named by keys. */
#ifndef SIM_RANDOM_RNG_H
#define SIM_RANDOM_RNG_H

#include "core/numeric.h"

#define SIM_PCG_MULTIPLIER 0xda942042e4dd58b5U

typedef struct {
    sim_u128 state, increment; /* the increment is odd */
} sim_rng;

/* The next 64 random bits. */
static inline uint64_t sim_rng_bits(sim_rng *rng)
{
    uint64_t high = (uint64_t)(rng->state >> 64);
    const uint64_t low = (uint64_t)rng->state | 1;
    rng->state = rng->state * SIM_PCG_MULTIPLIER + rng->increment;
    high = (high ^ (high >> 32)) * SIM_PCG_MULTIPLIER;
    return (high ^ (high >> 48)) * low;
}

/* A hash of a path such as (seed, tool, replicate, block). */
typedef struct {
    uint64_t a, b;
} sim_key;

/* The key one step further down the path. */
static inline sim_key sim_key_with(sim_key key, uint64_t step)
{
    const uint64_t a = sim_mix(key.a ^ step), b = sim_mix(key.b + a);
    return (sim_key){sim_mix(a ^ (b + 0x9e3779b97f4a7c15U)), b};
}

/* The key at the start of every path, for a seed and a tool's name. */
static inline sim_key sim_key_root(uint64_t seed, const char *tool)
{
    const sim_key pi = {0x243f6a8885a308d3U, 0x13198a2e03707344U};
    return sim_key_with(sim_key_with(pi, seed), sim_hash(tool, strlen(tool)));
}

/* The generator that a key names. Every bit of the key reaches both the state and the increment. */
static inline sim_rng sim_stream(sim_key key)
{
    const uint64_t high = sim_mix(key.a + key.b), low = sim_mix(key.a - key.b);
    return (sim_rng){(sim_u128)key.a << 64 | key.b, (sim_u128)high << 64 | low | 1};
}

#endif
