/* The functions of lanes.h, for the vector path that the including file has chosen. */
#ifndef SIM_RANDOM_LANES_WIDE_H
#define SIM_RANDOM_LANES_WIDE_H

#include "core/wide.h"
#include "random/lanes.h"

/* The state's low word is kept in two halves, above each of which there may be any bits. */
typedef struct {
    sim_words high, low[2], increment_high, increment_low[2];
} wide_rng;

/* The low half of a b, given their upper halves too. AVX2 multiplies only 32 bits at a time. */
SIM_WIDE static inline sim_words times(sim_words a, sim_words a_upper, sim_words b,
                                       sim_words b_upper)
{
    if (SIM_WORDS == 8)
        return a * b;
    const sim_words cross = sim_words_times_32(a_upper, b) + sim_words_times_32(a, b_upper);
    return sim_words_times_32(a, b) + (cross << 32);
}

/* The increment is added to the partial products, which have just room for it, so no carry needs
 * a comparison. */
SIM_WIDE static inline sim_words wide_bits(wide_rng *rng)
{
    const sim_words m = sim_words_of(SIM_PCG_MULTIPLIER), m_upper = m >> 32;
    const sim_words high = rng->high, upper = high >> 32, low[] = {rng->low[0], rng->low[1]};
    rng->low[0] = sim_words_times_32(low[0], m) + rng->increment_low[0];
    const sim_words middle =
        sim_words_times_32(low[1], m) + rng->increment_low[1] + (rng->low[0] >> 32);
    rng->low[1] = sim_words_times_32(low[0], m_upper) + (middle & UINT32_MAX);
    rng->high = times(high, upper, m, m_upper) + rng->increment_high +
                sim_words_times_32(low[1], m_upper) + (middle >> 32) + (rng->low[1] >> 32);
    const sim_words mixed = times(high ^ upper, upper, m, m_upper);
    const sim_words odd = (SIM_WORDS == 8 ? low[1] << 32 | (low[0] & UINT32_MAX) : low[0]) | 1;
    return times(mixed ^ (mixed >> 48), mixed >> 32, odd, low[1]);
}

SIM_WIDE static inline void wide_store(sim_words bits, double lo, double hi, double *out)
{
    const sim_doubles u = sim_words_to_fractions(bits);
    SIM_INTRINSIC(storeu_pd)
    (out, SIM_INTRINSIC(min_pd)(lo + u * (hi - lo), SIM_INTRINSIC(set1_pd)(hi)));
}

SIM_WIDE static inline wide_rng widen(const sim_rng *lanes)
{
    wide_rng rng = {0};
    for (int i = 0; i < SIM_WORDS; i++) {
        rng.high[i] = (uint64_t)(lanes[i].state >> 64);
        rng.increment_high[i] = (uint64_t)(lanes[i].increment >> 64);
        for (int half = 0; half < 2; half++) {
            rng.low[half][i] = (uint32_t)(lanes[i].state >> 32 * half);
            rng.increment_low[half][i] = (uint32_t)(lanes[i].increment >> 32 * half);
        }
    }
    return rng;
}

/* AVX2 builds each multiplication from several, and so leaves the scalar multipliers time for half
 * of the generators. */
SIM_WIDE void SIM_WIDE_NAME(sim_fill_lanes)(const sim_rng *lanes, double lo, double hi, double *out,
                                            size_t count)
{
    for (size_t lane = 0; lane < SIM_GENERATORS; lane += (size_t)2 * SIM_WORDS) {
        wide_rng first = widen(lanes + lane), second = widen(lanes + lane + SIM_WORDS);
        sim_rng narrow[SIM_WORDS];
        memcpy(narrow, lanes + lane + SIM_WORDS, sizeof narrow);
        for (size_t i = lane; i < count; i += SIM_GENERATORS) {
            wide_store(wide_bits(&first), lo, hi, out + i);
            if (SIM_WORDS == 8)
                wide_store(wide_bits(&second), lo, hi, out + i + SIM_WORDS);
#pragma GCC unroll 4
            for (size_t k = 0; SIM_WORDS == 4 && k < SIM_WORDS; k++) {
                const uint64_t bits = sim_rng_bits(&narrow[k]);
                memcpy(out + i + SIM_WORDS + k, &bits, sizeof bits);
            }
        }
        if (SIM_WORDS == 8)
            continue;
        for (size_t i = lane + SIM_WORDS; i < count; i += SIM_GENERATORS) {
            sim_words bits;
            memcpy(&bits, out + i, sizeof bits);
            wide_store(bits, lo, hi, out + i);
        }
    }
}

#endif
