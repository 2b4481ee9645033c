/* Vectors of 64-bit words, for code that is written once and compiled for each vector path. The
 * file that includes this first defines SIM_WORDS: 4 for AVX2, or 8 for AVX-512. */
#ifndef SIM_CORE_WIDE_H
#define SIM_CORE_WIDE_H

#include "core/cpu.h"

#include <immintrin.h>
#include <stdint.h>

#ifndef SIM_WORDS
#define SIM_WORDS 4
#endif

/* SIM_WIDE marks a function as compiled for the path, and SIM_INTRINSIC names its instruction. */
#if SIM_WORDS == 8
#define SIM_WIDE SIM_AVX512
#define SIM_WIDE_NAME(name) name##_avx512
#define SIM_INTRINSIC(name) _mm512_##name
typedef __m512i sim_register;
#else
#define SIM_WIDE SIM_AVX2
#define SIM_WIDE_NAME(name) name##_avx2
#define SIM_INTRINSIC(name) _mm256_##name
typedef __m256i sim_register;
#endif

/* A comparison of two vectors gives -1 in the lanes where it holds. */
typedef uint64_t sim_words __attribute__((vector_size(sizeof(sim_register))));
typedef int64_t sim_signed_words __attribute__((vector_size(sizeof(sim_register))));
typedef uint16_t sim_shorts __attribute__((vector_size(sizeof(sim_register))));
typedef double sim_doubles __attribute__((vector_size(sizeof(sim_register))));

SIM_WIDE static inline sim_words sim_words_of(uint64_t word)
{
    return (sim_words){0} + word;
}

/* The 64-bit products of the low 32 bits of each lane. */
SIM_WIDE static inline sim_words sim_words_times_32(sim_words a, sim_words b)
{
    return (sim_words)SIM_INTRINSIC(mul_epu32)((sim_register)a, (sim_register)b);
}

typedef struct {
    sim_words high, low;
} sim_products;

/* The 128-bit products. */
SIM_WIDE static inline sim_products sim_words_times(sim_words a, sim_words b)
{
    const sim_words least = sim_words_times_32(a, b);
    const sim_words middle = sim_words_times_32(a >> 32, b) + (least >> 32);
    const sim_words other = sim_words_times_32(a, b >> 32) + (middle & 0xffffffffU);
    return (sim_products){sim_words_times_32(a >> 32, b >> 32) + (middle >> 32) + (other >> 32),
                          SIM_WORDS == 8 ? a * b : other << 32 | (least & 0xffffffffU)};
}

/* The high halves of the 32-bit products. */
SIM_WIDE static inline sim_shorts sim_shorts_times_high(sim_shorts a, uint16_t b)
{
    return (sim_shorts)SIM_INTRINSIC(mulhi_epu16)((sim_register)a,
                                                  (sim_register)((sim_shorts){0} + b));
}

/* Compares words that are below 2^63, which AVX2 does sooner than any others. */
SIM_WIDE static inline sim_signed_words sim_words_less(sim_words a, sim_words b)
{
    return (sim_signed_words)a < (sim_signed_words)b;
}

/* In each lane, `yes` where the comparison `test` held, and otherwise `no`. */
SIM_WIDE static inline sim_words sim_words_choose(sim_signed_words test, sim_words yes,
                                                  sim_words no)
{
    return (yes & (sim_words)test) | (no & ~(sim_words)test);
}

/* Unlike C's, these shifts give zero for counts of 64 and more. */
SIM_WIDE static inline sim_words sim_words_left(sim_words a, sim_words count)
{
    return (sim_words)SIM_INTRINSIC(sllv_epi64)((sim_register)a, (sim_register)count);
}

SIM_WIDE static inline sim_words sim_words_right(sim_words a, sim_words count)
{
    return (sim_words)SIM_INTRINSIC(srlv_epi64)((sim_register)a, (sim_register)count);
}

/* The nearest doubles to words below 2^63. AVX2 has no such instruction, so there each half is put
 * in the significand of a power of two, which is then taken away. */
SIM_WIDE static inline sim_doubles sim_words_to_doubles(sim_words a)
{
#if SIM_WORDS == 8
    return (sim_doubles)_mm512_cvtepi64_pd((__m512i)a);
#else
    const sim_doubles high = (sim_doubles)(a >> 32 | 0x4530000000000000U);
    const __m256i low =
        _mm256_blend_epi32((__m256i)a, (__m256i)sim_words_of(0x4330000000000000U), 0xaa);
    return high - (0x1p84 + 0x1p52) + (sim_doubles)low;
#endif
}

/* The leading 53 bits of each word, as a fraction of one. */
SIM_WIDE static inline sim_doubles sim_words_to_fractions(sim_words a)
{
    if (SIM_WORDS == 8)
        return sim_words_to_doubles(a >> 11) * 0x1p-53;
    const sim_doubles high = (sim_doubles)(a >> 32 | 0x4130000000000000U);
    return high - (0x1p20 + 0x1p-12) + (sim_doubles)((a & 0xfffff800U) | 0x3f30000000000000U);
}

/* The whole parts of doubles from 0 to 2^31. */
SIM_WIDE static inline sim_words sim_doubles_to_words(sim_doubles a)
{
    return (sim_words)SIM_INTRINSIC(cvtepu32_epi64)(SIM_INTRINSIC(cvttpd_epi32)(a));
}

/* table[index % 16]. */
SIM_WIDE static inline sim_words sim_words_look_up(const uint64_t table[static 16], sim_words index)
{
#if SIM_WORDS == 8
    return (sim_words)_mm512_permutex2var_epi64(_mm512_loadu_si512(table), (__m512i)index,
                                                _mm512_loadu_si512(table + 8));
#else
    index &= 15;
    return (sim_words){table[index[0]], table[index[1]], table[index[2]], table[index[3]]};
#endif
}

/* How many bytes there are up to the highest that is not 0. None may be above 127. */
SIM_WIDE static inline sim_words sim_words_bytes_used(sim_words a)
{
#if SIM_WORDS == 8
    return 8 - ((sim_words)_mm512_lzcnt_epi64((__m512i)a) >> 3);
#else
    a |= a >> 8;
    a |= a >> 16;
    a |= a >> 32;
    return (sim_words)_mm256_sad_epu8(_mm256_min_epu8((__m256i)a, _mm256_set1_epi8(1)),
                                      _mm256_setzero_si256());
#endif
}

#endif
