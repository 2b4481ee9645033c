/* Uniforms in bulk. One generator is a chain of dependent multiplications, so a long fill runs
 * several abreast, each seeded from the caller's. */
#include "random/lanes.h"

enum { SHORTEST = 512 };

void sim_fill_lanes(const sim_rng *lanes, double lo, double hi, double *out, size_t count)
{
    for (size_t lane = 0; lane < SIM_GENERATORS; lane += 2) {
        sim_rng even = lanes[lane], odd = lanes[lane + 1];
        for (size_t i = lane; i < count; i += SIM_GENERATORS) {
            out[i] = sim_uniform_in(&even, lo, hi);
            out[i + 1] = sim_uniform_in(&odd, lo, hi);
        }
    }
}

static void fill_bulk(sim_rng *rng, double lo, double hi, double *out, size_t count)
{
    sim_rng lanes[SIM_GENERATORS];
    for (size_t lane = 0; lane < SIM_GENERATORS; lane++) {
        const uint64_t a = sim_rng_bits(rng), b = sim_rng_bits(rng);
        lanes[lane] = sim_stream((sim_key){a, b});
    }
    SIM_ON_PATH(sim_cpu_path(), sim_fill_lanes, lanes, lo, hi, out, count);
}

void sim_uniform_fill(sim_rng *rng, double lo, double hi, double *out, size_t count)
{
    const size_t bulk = count < SHORTEST ? 0 : count - count % SIM_GENERATORS;
    if (bulk > 0)
        fill_bulk(rng, lo, hi, out, bulk);
    for (size_t i = bulk; i < count; i++)
        out[i] = sim_uniform_in(rng, lo, hi);
}
