/* Uniforms in bulk. One generator is a chain of dependent multiplications, so a long fill runs
 * LANES generators abreast, each seeded from the caller's. Value i comes from lane i % LANES. */
#include "core/wide.h"
#include "random/variates.h"

enum { LANES = 16, SHORTEST = 512 };

static void fill_plain(sim_rng *lanes, double lo, double hi, double *out, size_t count)
{
    for (size_t lane = 0; lane < LANES; lane += 2) {
        sim_rng even = lanes[lane], odd = lanes[lane + 1];
        for (size_t i = lane; i < count; i += LANES) {
            out[i] = sim_uniform_in(&even, lo, hi);
            out[i + 1] = sim_uniform_in(&odd, lo, hi);
        }
    }
}

#ifdef SIM_AVX512
typedef struct {
    sim_words high, low, increment_high, increment_low;
} wide_rng;

SIM_AVX512 static inline sim_words wide_bits(wide_rng *rng)
{
    const sim_words m = sim_words_of(SIM_PCG_MULTIPLIER), high = rng->high, low = rng->low;
    const sim_words overflow = sim_words_times_high(low, m);
    rng->low = low * m + rng->increment_low;
    rng->high =
        high * m + overflow + rng->increment_high - (sim_words)(rng->low < rng->increment_low);
    const sim_words mixed = (high ^ (high >> 32)) * m;
    return (mixed ^ (mixed >> 48)) * (low | 1);
}

SIM_AVX512 static inline void wide_store(wide_rng *rng, double lo, double hi, double *out)
{
    const __m512d u = _mm512_cvtepi64_pd((__m512i)(wide_bits(rng) >> 11)) * 0x1p-53;
    _mm512_storeu_pd(out, _mm512_min_pd(lo + u * (hi - lo), _mm512_set1_pd(hi)));
}

SIM_AVX512 static inline wide_rng widen(const sim_rng *lanes)
{
    wide_rng rng = {0};
    for (int i = 0; i < 8; i++) {
        rng.high[i] = (uint64_t)(lanes[i].state >> 64);
        rng.low[i] = (uint64_t)lanes[i].state;
        rng.increment_high[i] = (uint64_t)(lanes[i].increment >> 64);
        rng.increment_low[i] = (uint64_t)lanes[i].increment;
    }
    return rng;
}

SIM_AVX512 static void fill_wide(sim_rng *lanes, double lo, double hi, double *out, size_t count)
{
    wide_rng first = widen(lanes), second = widen(lanes + 8);
    for (size_t i = 0; i < count; i += LANES) {
        wide_store(&first, lo, hi, out + i);
        wide_store(&second, lo, hi, out + i + 8);
    }
}
#endif

static void fill_lanes(sim_rng *rng, double lo, double hi, double *out, size_t count)
{
    sim_rng lanes[LANES];
    for (size_t lane = 0; lane < LANES; lane++) {
        const uint64_t a = sim_rng_bits(rng), b = sim_rng_bits(rng);
        lanes[lane] = sim_stream((sim_key){a, b});
    }
#ifdef SIM_AVX512
    if (sim_cpu_has_avx512()) {
        fill_wide(lanes, lo, hi, out, count);
        return;
    }
#endif
    fill_plain(lanes, lo, hi, out, count);
}

void sim_uniform_fill(sim_rng *rng, double lo, double hi, double *out, size_t count)
{
    const size_t bulk = count < SHORTEST ? 0 : count - count % LANES;
    if (bulk > 0)
        fill_lanes(rng, lo, hi, out, bulk);
    for (size_t i = bulk; i < count; i++)
        out[i] = sim_uniform_in(rng, lo, hi);
}
