/* The method of print.c, a vector of numbers at a time, for sizes from 1e-4 up to 1e7. There the
 * powers of ten fit in a word, and so do the digits before the point. */
#ifndef SIM_IO_NUMBER_PRINT_WIDE_H
#define SIM_IO_NUMBER_PRINT_WIDE_H

#include "core/wide.h"
#include "io/number/number.h"
#include "io/number/powers.h"

#define ZEROS 0x3030303030303030U

enum { LEAST_POWER = 4 };

typedef struct {
    sim_words head, last;   /* 16 digits, and one more */
    sim_signed_words point; /* how many of them stand before the decimal point */
    sim_signed_words exact; /* all ones, unless the number is out of range or a close call */
} decimals;

SIM_WIDE static inline sim_signed_words near_zero(sim_words difference)
{
    return (difference + 256) >> 9 == 0;
}

/* Here q and k are the negatives of print.c's, so that nothing has a sign. */
SIM_WIDE static inline decimals shortest(sim_words bits, const uint64_t *powers)
{
    const sim_words q = 1075 - (bits >> 52), fraction_bits = bits << 12 >> 12;
    const sim_words k = (sim_words_times_32(q, sim_words_of(1262611)) + 0x3fffff) >> 22;
    const sim_words shift = ((sim_words_times_32(k - 1, sim_words_of(1741647)) >> 19) + 5 - q) & 7;
    const sim_words c = sim_words_left(fraction_bits | (uint64_t)1 << 52, shift);
    const sim_words power = sim_words_look_up(powers, k - (1 + LEAST_POWER));
    const sim_products product = sim_words_times(c, power);
    const sim_words high = product.high, fraction = high << 60 | product.low >> 4;
    const sim_words half_unit = sim_words_right(power, 5 - shift);
    const sim_words tenths = (fraction >> 4 << 3) + (fraction >> 4 << 1) + ((uint64_t)1 << 59);
    const sim_signed_words up = fraction + half_unit < fraction, down = fraction < half_unit;
    const sim_words head = (high >> 4) - (sim_words)up,
                    last = tenths >> 60 & ~(sim_words)(up | down);
    const sim_signed_words short_head = sim_words_less(head, sim_words_of(1000000000000000U));
    return (decimals){
        .head = sim_words_choose(short_head, (head << 3) + (head << 1) + last, head),
        .last = last & ~(sim_words)short_head,
        .point = 17 - (sim_signed_words)k + short_head,
        .exact = (bits - sim_bits_of(1e-4) < sim_bits_of(1e7) - sim_bits_of(1e-4)) &
                 (fraction_bits != 0) & ~near_zero(fraction - half_unit) &
                 ~near_zero(fraction + half_unit) & ~near_zero(tenths << 4),
    };
}

/* Eight digits in each lane, one to a byte with the first lowest. */
SIM_WIDE static inline sim_words to_digits(sim_words value)
{
    const sim_words upper = sim_words_times_32(value, sim_words_of(109951163)) >> 40;
    const sim_shorts fours =
        (sim_shorts)(upper | (value - sim_words_times_32(upper, sim_words_of(10000))) << 32);
    const sim_shorts hundreds = sim_shorts_times_high(fours, 5243) >> 3;
    const sim_shorts twos = hundreds | (sim_shorts)((sim_words)(fours - hundreds * 100) << 16);
    const sim_shorts tens = sim_shorts_times_high(twos, 6554);
    return (sim_words)(tens | (twos - tens * 10) << 8);
}

/* The 16 digits of each head, in two words. The quotient by 1e8 is estimated a little low, and
 * then put right. */
SIM_WIDE static inline void head_to_digits(sim_words head, sim_words *digits)
{
    const sim_words upper = sim_doubles_to_words(sim_words_to_doubles(head) * 0.99999999999999e-8);
    const sim_words lower = head - sim_words_times_32(upper, sim_words_of(100000000));
    const sim_words over = (sim_words)sim_words_less(sim_words_of(99999999), lower);
    digits[0] = to_digits(upper - over);
    digits[1] = to_digits(lower - (over & 100000000));
}

/* Moves 24 bytes of text along by less than a word. */
SIM_WIDE static inline void shift_text(sim_words *text, sim_words bits)
{
    text[2] = sim_words_left(text[2], bits) | sim_words_right(text[1], 64 - bits);
    text[1] = sim_words_left(text[1], bits) | sim_words_right(text[0], 64 - bits);
    text[0] = sim_words_left(text[0], bits);
}

/* Turns the digits of the heads, in `text`, into the numbers as they are written. */
SIM_WIDE static inline void lay_out(decimals d, sim_words minus, sim_words *text)
{
    text[2] = d.last;
    const sim_words count =
        sim_words_choose(d.last != 0, sim_words_of(17),
                         sim_words_bytes_used(sim_words_choose(text[1] != 0, text[1], text[0])) +
                             (8 & (sim_words)(text[1] != 0)));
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
    text[2] |= ZEROS >> 8 | sim_words_choose(sim_words_less(point, end), end + 1, point) << 56;
    text[2] &= (sim_words)d.exact;
}

/* Each pass is short, so that several vectors are under way at once. */
SIM_WIDE void SIM_WIDE_NAME(sim_print_strip)(const double *values, size_t count, sim_strip *strip)
{
    uint64_t powers[16];
    for (int i = 0; i < 16; i++)
        powers[i] = sim_power_of_ten(LEAST_POWER + i).high;
    const size_t vectors = (count + SIM_WORDS - 1) / SIM_WORDS;
    sim_words bits[SIM_STRIP / SIM_WORDS], text[SIM_STRIP / SIM_WORDS][3];
    decimals found[SIM_STRIP / SIM_WORDS];
    bits[count ? vectors - 1 : 0] = sim_words_of(0);
    memcpy(bits, values, count * sizeof *values);
    for (size_t v = 0; v < vectors; v++)
        found[v] = shortest(bits[v] << 1 >> 1, powers);
    for (size_t v = 0; v < vectors; v++)
        head_to_digits(found[v].head, text[v]);
    for (size_t v = 0; v < vectors; v++) {
        lay_out(found[v], bits[v] >> 63, text[v]);
        for (int word = 0; word < 3; word++)
            memcpy(&strip->word[word][v * SIM_WORDS], &text[v][word], sizeof(sim_words));
    }
}

#endif
