/* The method of print.c, eight numbers at a time, for sizes from 1e-4 up to 1e7. There the
 * powers of ten fit in a word, and so do the digits before the point. */
#include "core/wide.h"
#include "io/number/number.h"
#include "io/number/powers.h"

#ifdef SIM_AVX512
#define ZEROS 0x3030303030303030U

enum { LEAST_POWER = 4 };

typedef struct {
    sim_words head, last;   /* 16 digits, and one more */
    sim_signed_words point; /* how many of them stand before the decimal point */
    sim_signed_words exact; /* all ones, unless the number is out of range or a close call */
} decimals;

SIM_AVX512 static inline sim_signed_words near_zero(sim_words difference)
{
    return difference + 256 < 512;
}

SIM_AVX512 static inline decimals shortest(sim_words bits, const sim_words *powers)
{
    const sim_signed_words q = (sim_signed_words)(bits >> 52) - 1075, k = q * 1262611 >> 22;
    const sim_words fraction_bits = bits << 12 >> 12;
    const sim_words shift = (sim_words)(q + ((-k - 1) * 1741647 >> 19) + 5) & 7;
    const sim_words c = (fraction_bits | (uint64_t)1 << 52) << shift;
    const sim_words power = (sim_words)_mm512_permutex2var_epi64(
        (__m512i)powers[0], (__m512i)(-k - 1 - LEAST_POWER), (__m512i)powers[1]);
    const sim_words high = sim_words_times_high(c, power), fraction = high << 60 | c * power >> 4;
    const sim_words half_unit = sim_words_right(power, 5 - shift);
    const sim_words tenths = (fraction >> 4) * 10 + ((uint64_t)1 << 59);
    const sim_signed_words up = fraction + half_unit < fraction, down = fraction < half_unit;
    const sim_words head = (high >> 4) - (sim_words)up,
                    last = tenths >> 60 & ~(sim_words)(up | down);
    const sim_signed_words short_head = head < 1000000000000000U;
    return (decimals){
        .head = sim_words_choose(short_head, (head << 3) + (head << 1) + last, head),
        .last = last & ~(sim_words)short_head,
        .point = 17 + k + short_head,
        .exact = (bits - sim_bits_of(1e-4) < sim_bits_of(1e7) - sim_bits_of(1e-4)) &
                 (fraction_bits != 0) & ~near_zero(fraction - half_unit) &
                 ~near_zero(fraction + half_unit) & ~near_zero(tenths << 4),
    };
}

/* Eight digits in each lane, one to a byte with the first lowest. */
SIM_AVX512 static inline sim_words to_digits(sim_words value)
{
    const sim_words upper = sim_words_times_32(value, sim_words_of(109951163)) >> 40;
    const __m512i fours =
        (__m512i)(upper | (value - sim_words_times_32(upper, sim_words_of(10000))) << 32);
    const __m512i hundreds =
        _mm512_srli_epi16(_mm512_mulhi_epu16(fours, _mm512_set1_epi16(5243)), 3);
    const __m512i twos = hundreds | (fours - _mm512_mullo_epi16(hundreds, _mm512_set1_epi16(100)))
                                        << 16;
    const __m512i tens = _mm512_mulhi_epu16(twos, _mm512_set1_epi16(6554));
    return (sim_words)(tens | (twos - _mm512_mullo_epi16(tens, _mm512_set1_epi16(10))) << 8);
}

/* The 16 digits of each head, in two words. The quotient by 1e8 is estimated a little low, and
 * then put right. */
SIM_AVX512 static inline void head_to_digits(sim_words head, sim_words *digits)
{
    const sim_words upper =
        (sim_words)_mm512_cvttpd_epi64(_mm512_cvtepi64_pd((__m512i)head) * 0.99999999999999e-8);
    const sim_words lower = head - sim_words_times_32(upper, sim_words_of(100000000));
    const sim_words over = (sim_words)(lower >= 100000000);
    digits[0] = to_digits(upper - over);
    digits[1] = to_digits(lower - (over & 100000000));
}

SIM_AVX512 static inline sim_words bytes_used(sim_words word)
{
    return 8 - ((sim_words)_mm512_lzcnt_epi64((__m512i)word) >> 3);
}

/* Moves 24 bytes of text along by less than a word. */
SIM_AVX512 static inline void shift_text(sim_words *text, sim_words bits)
{
    text[2] = sim_words_left(text[2], bits) | sim_words_right(text[1], 64 - bits);
    text[1] = sim_words_left(text[1], bits) | sim_words_right(text[0], 64 - bits);
    text[0] = sim_words_left(text[0], bits);
}

SIM_AVX512 static inline void lay_out(decimals d, sim_words minus, sim_words *text)
{
    head_to_digits(d.head, text);
    text[2] = d.last;
    const sim_words count = sim_words_choose(
        d.last != 0, sim_words_of(17),
        sim_words_choose(text[1] != 0, 8 + bytes_used(text[1]), bytes_used(text[0])));
    const sim_words lead = minus + (sim_words)((1 - d.point) & (d.point <= 0));
    const sim_words point = lead + (sim_words)d.point, end = lead + count;
    shift_text(text, lead << 3);
    const sim_words whole = sim_words_left(sim_words_of(1), point << 3) - 1,
                    early = text[0] & whole;
    text[0] ^= early;
    shift_text(text, sim_words_of(8));
    const sim_words dot = sim_words_of('0' ^ '.');
    text[0] = (text[0] | early | ZEROS) ^ sim_words_left(dot, point << 3) ^ (-minus & ('0' ^ '-'));
    text[1] = (text[1] | ZEROS) ^ sim_words_left(dot, (point - 8) << 3);
    text[2] |= ZEROS >> 8 | sim_words_choose(end > point, end + 1, point) << 56;
    text[2] &= (sim_words)d.exact;
}

SIM_AVX512 void sim_print_strip(const double *values, size_t count, sim_strip *strip)
{
    sim_words powers[2] = {0};
    for (int i = 0; i < 16; i++)
        powers[i / 8][i % 8] = sim_power_of_ten(LEAST_POWER + i).high;
    for (size_t i = 0; i < count; i += 8) {
        const __mmask8 present = (__mmask8)((1U << sim_min_size(count - i, 8)) - 1);
        const sim_words bits = (sim_words)_mm512_maskz_loadu_pd(present, values + i);
        sim_words text[3];
        lay_out(shortest(bits << 1 >> 1, powers), bits >> 63, text);
        for (int word = 0; word < 3; word++)
            memcpy(&strip->word[word][i], &text[word], sizeof text[word]);
    }
}
#else
void sim_print_strip(const double *values, size_t count, sim_strip *strip)
{
    (void)values;
    memset(strip->word[2], 0, count * sizeof(uint64_t));
}
#endif
