/* A double to its shortest decimal. A double is c 2^q, and any decimal within half a unit of c
 * reads back as it. Scale by the power of ten that makes this interval between 1 and 10 long.
 * Then it holds at most one multiple of ten, which is the shortest answer; failing that, the
 * answer is the nearest whole number. That is the idea of Schubfach (Giulietti 2020). */
#include "io/number/number.h"
#include "io/number/powers.h"

#include <stdio.h>
#include <stdlib.h>

/* The number (10 head + last) 10^exponent. */
typedef struct {
    uint64_t head;
    unsigned last;
    int exponent;
} decimal;

#define HIDDEN_BIT ((uint64_t)1 << 52)
#define ZEROS 0x3030303030303030U
#define TEN_TO_15 1000000000000000U

/* floor(log10(2^q)), or if the rounding interval is asymmetric, floor(log10(3/4 2^q)). */
static int decimal_exponent(int q, bool asymmetric)
{
    return (q * 1262611 - (asymmetric ? 524031 : 0)) >> 22;
}

/* The product's whole part, made odd if there is more, so that comparisons with it are exact. */
static uint64_t times_to_odd(sim_power power, uint64_t factor)
{
    const sim_u128 product = sim_power_times(power, factor);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static decimal split_last(uint64_t digits, int exponent)
{
    return (decimal){digits / 10, (unsigned)(digits % 10), exponent};
}

/* The shortest decimal of c 2^q, for every double. It works in quarters of a unit, with the
 * interval's ends included if c is even. */
static decimal shortest_exactly(uint64_t c, int q)
{
    const bool asymmetric = c == HIDDEN_BIT && q > -1074; /* the double below is twice as near */
    const int k = decimal_exponent(q, asymmetric), shift = q + sim_power_bits(-k) + 1;
    sim_power power = sim_power_of_ten(-k);
    power.low += -k < 0 || -k > SIM_GREATEST_EXACT_POWER;
    const uint64_t value = times_to_odd(power, 4 * c << shift), below = value / 4;
    const uint64_t least = times_to_odd(power, (4 * c - 2 + asymmetric) << shift) + (c & 1);
    const uint64_t most = times_to_odd(power, (4 * c + 2) << shift) - (c & 1);
    const uint64_t ten = most / 40;
    if (40 * ten >= least)
        return (decimal){ten, 0, k};
    const bool nearer_up = value % 4 == 3 || (value % 4 == 2 && below % 2);
    return split_last(below + (4 * below < least || (nearer_up && 4 * below + 4 <= most)), k);
}

static bool near_zero(uint64_t difference)
{
    return difference + 256 < 512;
}

/* The fast path to the shortest decimal. One multiplication gives the scaled value over ten,
 * with 64 bits of fraction. Close calls go to shortest_exactly. */
static inline decimal shortest(uint64_t bits)
{
    const int biased = (int)(bits >> 52), q = biased - 1075;
    const uint64_t c = bits % HIDDEN_BIT + HIDDEN_BIT;
    if (biased == 0)
        return shortest_exactly(bits, -1074);
    const int k = decimal_exponent(q, false), shift = q + sim_power_bits(-k - 1) + 5;
    const sim_power power = sim_power_of_ten(-k - 1);
    const sim_u128 scaled = sim_power_times(power, c << shift) >> 4;
    const uint64_t fraction = (uint64_t)scaled, half_unit = power.high >> (5 - shift);
    const sim_u128 tenths = (sim_u128)fraction * 10 + ((uint64_t)1 << 63);
    if (c == HIDDEN_BIT || near_zero(fraction - half_unit) || near_zero(fraction + half_unit) ||
        near_zero((uint64_t)tenths))
        return shortest_exactly(c, q);
    const bool down = fraction < half_unit, up = fraction + half_unit < fraction;
    return (decimal){(uint64_t)(scaled >> 64) + up, (unsigned)(tenths >> 64) & ((down | up) - 1U),
                     k};
}

/* Eight digits, one to a byte with the first lowest: split in fours, twos and ones, side by side.
 */
static uint64_t to_digits(uint64_t value)
{
    const uint64_t fours = value / 10000 | value % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & 0x7f0000007fU;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & 0xf000f000f000fU;
    return tens | (twos - 10 * tens) << 8;
}

/* The digits of a decimal whose head has 15 or 16. */
typedef struct {
    uint64_t words[2];
    unsigned last;
    int skip;  /* 1 if the first digit is a zero */
    int count; /* of digits, without a leading zero or trailing zeros */
    int point; /* how many stand before the decimal point */
} numeral;

static inline numeral to_numeral(decimal d)
{
    while (d.head < TEN_TO_15 / 10) /* subnormal, or rounded */
        d = (decimal){10 * d.head + d.last, 0, d.exponent - 1};
    const uint64_t first = to_digits(d.head / 100000000), second = to_digits(d.head % 100000000);
    const int skip = d.head < TEN_TO_15;
    const int used = (second ? 16 : 8) - __builtin_clzll(second ? second : first) / 8;
    const int count = used + ((17 - used) & -(d.last != 0)) - skip;
    return (numeral){{first + ZEROS, second + ZEROS}, d.last, skip, count, 17 - skip + d.exponent};
}

/* Writes all the digits; a leading zero goes before `out`. */
static void put_digits(char *out, const numeral *n)
{
    memcpy(out - n->skip, n->words, sizeof n->words);
    out[16 - n->skip] = (char)('0' + n->last);
}

static char *put_exponent(char *out, int exponent)
{
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    const int size = abs(exponent);
    for (int unit = size < 10 ? 1 : size < 100 ? 10 : 100; unit > 0; unit /= 10)
        *out++ = (char)('0' + size / unit % 10);
    return out;
}

static inline char *lay_out(char *out, decimal d)
{
    const numeral n = to_numeral(d);
    if (n.point <= 0 && n.point > -4) {
        memset(out, '0', 8);
        put_digits(out + 2 - n.point, &n);
        out[1] = '.';
        return out + 2 - n.point + n.count;
    }
    /* The digits are written one place late, and those before the point once more, in place. */
    const bool plain = n.point > 0 && n.point <= 16;
    const int point = plain ? n.point : 1;
    put_digits(out + 1, &n);
    if (point < 8) {
        const uint64_t whole = ((uint64_t)1 << 8 * point) - 1;
        const uint64_t early = n.words[0] >> 8 * n.skip, late = n.words[0] << 8 * !n.skip;
        const uint64_t joined = (early & whole) | (late & ~whole);
        memcpy(out, &joined, sizeof joined);
    } else {
        memmove(out, out + 1, (size_t)point);
    }
    out[point] = '.';
    out += n.count > point ? n.count + 1 : point;
    return plain ? out : put_exponent(out, n.point - 1);
}

static char *put_word(char *out, const char word[static 4])
{
    memcpy(out, word, 4);
    return out + strlen(word);
}

char *sim_print_shortest(char *out, double value)
{
    const uint64_t bits = sim_bits_of(fabs(value));
    if (isnan(value))
        return put_word(out, "NaN");
    *out = '-';
    out += sim_bits_of(value) >> 63;
    if (bits - 1 >= sim_bits_of(INFINITY) - 1)
        return put_word(out, bits ? "Inf" : "0\0\0");
    return lay_out(out, shortest(bits));
}

/* The C library rounds the exact binary value. Only its digits are used, so no locale matters. */
static decimal rounded_exactly(double size, int digits)
{
    char text[64];
    snprintf(text, sizeof text, "%.*e", digits - 1, size);
    const char *mark = strchr(text, 'e');
    uint64_t all = 0;
    for (const char *c = text; c < mark; c++)
        all = *c >= '0' && *c <= '9' ? 10 * all + (uint64_t)(*c - '0') : all;
    return split_last(all, (int)strtol(mark + 1, NULL, 10) - digits + 1);
}

/* Rounding the shortest digits rounds the value itself, unless they end at a tie. */
char *sim_print_rounded(char *out, double value, int digits)
{
    if (!isfinite(value) || value == 0)
        return sim_print_shortest(out, value);
    decimal d = shortest(sim_bits_of(fabs(value)));
    const uint64_t all = 10 * d.head + d.last;
    uint64_t limit = 1, unit = 1;
    for (int i = 0; i < digits && i < 17; i++)
        limit *= 10;
    for (; all >= limit * unit; unit *= 10)
        d.exponent++;
    const uint64_t twice_rest = all % unit * 2;
    d = twice_rest == unit ? rounded_exactly(fabs(value), digits)
                           : split_last(all / unit + (twice_rest > unit), d.exponent);
    *out = '-';
    return lay_out(out + (value < 0), d);
}

void sim_print_strip(const double *values, size_t count, sim_strip *strip)
{
    (void)values;
    memset(strip->word[2], 0, count * sizeof(uint64_t));
}

void sim_buffer_number(sim_buffer *buffer, double value)
{
    char *room = sim_buffer_room(buffer, SIM_NUMBER_ROOM);
    if (room)
        buffer->size += (size_t)(sim_print_shortest(room, value) - room);
}
