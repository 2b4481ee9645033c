/* Eight 64-bit words at a time, for functions marked SIM_AVX512. */
#ifndef SIM_CORE_WIDE_H
#define SIM_CORE_WIDE_H

#include "core/cpu.h"

#ifdef SIM_AVX512
#include <immintrin.h>
#include <stdint.h>

/* Vectors of eight words. A comparison of two gives -1 in the lanes where it holds. */
typedef uint64_t sim_words __attribute__((vector_size(64)));
typedef int64_t sim_signed_words __attribute__((vector_size(64)));

SIM_AVX512 static inline sim_words sim_words_of(uint64_t word)
{
    return (sim_words)_mm512_set1_epi64((long long)word);
}

/* The 64-bit products of the low 32 bits of each lane. */
SIM_AVX512 static inline sim_words sim_words_times_32(sim_words a, sim_words b)
{
    return (sim_words)_mm512_mul_epu32((__m512i)a, (__m512i)b);
}

/* The high halves of the 128-bit products. */
SIM_AVX512 static inline sim_words sim_words_times_high(sim_words a, sim_words b)
{
    const sim_words middle = sim_words_times_32(a >> 32, b) + (sim_words_times_32(a, b) >> 32);
    const sim_words other = sim_words_times_32(a, b >> 32) + (middle & 0xffffffffU);
    return sim_words_times_32(a >> 32, b >> 32) + (middle >> 32) + (other >> 32);
}

/* In each lane, `yes` where the comparison `test` held, and otherwise `no`. */
SIM_AVX512 static inline sim_words sim_words_choose(sim_signed_words test, sim_words yes,
                                                    sim_words no)
{
    return (yes & (sim_words)test) | (no & ~(sim_words)test);
}

/* Unlike C's, these shifts give zero for counts of 64 and more. */
SIM_AVX512 static inline sim_words sim_words_left(sim_words a, sim_words count)
{
    return (sim_words)_mm512_sllv_epi64((__m512i)a, (__m512i)count);
}

SIM_AVX512 static inline sim_words sim_words_right(sim_words a, sim_words count)
{
    return (sim_words)_mm512_srlv_epi64((__m512i)a, (__m512i)count);
}
#endif

#endif
