/* Decimal text to the nearest double. Up to 19 digits are a word w, and w 10^e is one
 * multiplication by a 128-bit power. The truncated power can mislead only if the product lies
 * next to a rounding boundary (Lemire 2021, after Eisel). Those rare cases go to the C library,
 * which uses arithmetic of any length. */
#include "io/number/number.h"
#include "io/number/powers.h"

#include <stdio.h>
#include <stdlib.h>

enum { WORD_DIGITS = 19, DECISIVE_DIGITS = 780, MODEST_EXPONENT = 280 };

/* Appends the digits at `text` to a number, eight at a time. It may overflow. */
static inline const char *scan_digits(const char *text, uint64_t *number)
{
    static const uint64_t scale[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000};
    for (;;) {
        uint64_t word;
        memcpy(&word, text, sizeof word);
        word ^= 0x3030303030303030U;
        const uint64_t others = ((word + 0x7676767676767676U) | word) & 0x8080808080808080U;
        const int count = others ? __builtin_ctzll(others) / 8 : 8;
        word = word << (32 - 4 * count) << (32 - 4 * count);
        word = (word * (1 + (10 << 8)) >> 8) & 0x00ff00ff00ff00ffU;
        word = (word * (1 + (100 << 16)) >> 16) & 0x0000ffff0000ffffU;
        *number = *number * scale[count] + (word * (1 + ((uint64_t)10000 << 32)) >> 32);
        if (others)
            return text + count;
        text += 8;
    }
}

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Scans `count` digits with at most one point, which come to digits 10^exponent. */
__attribute__((always_inline)) static inline const char *
scan_decimal(const char *start, char point, uint64_t *digits, int64_t *count, int64_t *exponent)
{
    const char *end = start;
    *digits = 0;
    if (is_digit(*end) && end[1] == point)
        *digits = (uint64_t)(*end++ - '0');
    else
        end = scan_digits(end, digits);
    *count = end - start;
    *exponent = 0;
    if (*end == point) {
        const char *fraction = end + 1;
        end = scan_digits(fraction, digits);
        *exponent = fraction - end;
        *count -= *exponent;
    }
    return end;
}

static inline const char *scan_exponent(const char *text, int64_t *exponent)
{
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int64_t size = 0;
    for (; is_digit(*at); at++)
        size = size < (int64_t)1 << 50 ? 10 * size + (*at - '0') : size;
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

/* Rounds digits 10^exponent to a double. False if the result is in doubt, or is not a normal
 * double. */
static inline bool convert(uint64_t digits, int64_t exponent, double *value)
{
    if (digits == 0 || exponent < SIM_LEAST_POWER || exponent > SIM_GREATEST_POWER) {
        *value = digits == 0 || exponent < 0 ? 0 : INFINITY;
        return true;
    }
    const int zeros = __builtin_clzll(digits);
    const sim_u128 product = sim_power_times(sim_power_of_ten((int)exponent), digits << zeros);
    const uint64_t high = (uint64_t)(product >> 64);
    const int top = (int)(high >> 63), spare = 10 + top;
    const uint64_t half = (uint64_t)1 << (spare - 1);
    const uint64_t past_half = (high + half + ((uint64_t)product > UINT64_MAX - 4)) % (2 * half);
    const int64_t biased = sim_power_bits((int)exponent) + 1086 + top - zeros;
    /* The leading bit of the significand adds one to the exponent, and a carry adds another. */
    *value = sim_double_of(((uint64_t)(biased - 1) << 52) + ((high >> (spare - 1)) + 1) / 2);
    return biased > 0 && biased < 2047 && (past_half != 0 || (uint64_t)product + 4 > 8);
}

/* As `convert`, from the power's leading word alone, for digits that are not 0 and a result that is
 * normal. What is left out comes to less than 4 in the last of the product's leading 64 bits. */
static inline bool convert_roughly(uint64_t digits, int exponent, uint64_t *bits)
{
    const int zeros = __builtin_clzll(digits);
    const uint64_t high =
        (uint64_t)((sim_u128)sim_power_of_ten(exponent).high * (digits << zeros) >> 64);
    const uint64_t top = high >> 63, leading = high + (high & (top - 1));
    const uint64_t biased = (uint64_t)(sim_power_bits(exponent) + 1086 - zeros) + top;
    *bits = ((biased - 1) << 52) + ((leading >> 10) + 1) / 2;
    return ((leading - 0x3fc) & 0x7ff) > 4;
}

/* Has the C library convert the digits from `text` to `end`, times 10^exponent. A point among
 * them is ignored. Digits past the decisive ones matter only in not all being zero. */
static double convert_slowly(const char *text, const char *end, int64_t exponent)
{
    char plain[DECISIVE_DIGITS + 32];
    int size = 0;
    bool more = false;
    for (; text < end; text++) {
        if (!is_digit(*text) || (size == 0 && *text == '0'))
            continue;
        if (size < DECISIVE_DIGITS) {
            plain[size++] = *text;
        } else {
            more |= *text != '0';
            exponent++;
        }
    }
    snprintf(plain + size, 32, "%de%lld", more, (long long)exponent - 1);
    return strtod(plain, NULL);
}

/* For more digits than fit in a word, or a close call. The number lies between its first 19
 * digits and their successor, and is known if both round to the same double. */
static double convert_long(const char *text, const char *end, int64_t exponent)
{
    uint64_t digits = 0;
    int64_t dropped = 0;
    for (const char *at = text; at < end; at++)
        if (is_digit(*at) && digits < 1000000000000000000U)
            digits = 10 * digits + (uint64_t)(*at - '0');
        else
            dropped += is_digit(*at);
    double below, above;
    return convert(digits, exponent + dropped, &below) &&
                   convert(digits + (dropped > 0), exponent + dropped, &above) && below == above
               ? below
               : convert_slowly(text, end, exponent);
}

/* Scans any number. It is kept out of line, so that the usual case has the registers. */
__attribute__((noinline)) static const char *scan_any(const char *text, char point, double *value)
{
    const uint64_t sign = (uint64_t)(*text == '-') << 63;
    const char *start = text + (*text == '-' || *text == '+');
    uint64_t digits;
    int64_t count, exponent;
    const char *end = scan_decimal(start, point, &digits, &count, &exponent);
    if (count == 0)
        return NULL;
    const char *after = (*end | 32) == 'e' ? scan_exponent(end, &exponent) : end;
    for (const char *at = start; count > WORD_DIGITS && at < end && (*at == '0' || *at == point);
         at++)
        count -= *at == '0';
    double size;
    if (count > WORD_DIGITS || !convert(digits, exponent, &size))
        size = convert_long(start, end, exponent);
    *value = sim_double_of(sim_bits_of(size) | sign);
    return after;
}

/* The usual number fits in a word, is neither huge nor tiny, and is no close call. */
const char *sim_scan_number(const char *text, char point, double *value)
{
    const bool negative = *text == '-';
    uint64_t digits, bits;
    int64_t count, exponent;
    const char *end = scan_decimal(text + negative, point, &digits, &count, &exponent);
    end = (*end | 32) == 'e' ? scan_exponent(end, &exponent) : end;
    if (digits == 0 || count > WORD_DIGITS || llabs(exponent) > MODEST_EXPONENT ||
        !convert_roughly(digits, (int)exponent, &bits))
        return scan_any(text, point, value);
    *value = sim_double_of(bits | (uint64_t)negative << 63);
    return end;
}

bool sim_parse_number(const char *text, size_t size, double *value)
{
    char small[64 + SIM_NUMBER_ROOM] = {0};
    char *copy = size < 64 ? small : calloc(size + SIM_NUMBER_ROOM, 1);
    const bool whole = copy && sim_scan_number(memcpy(copy, text, size), '.', value) == copy + size;
    if (copy != small)
        free(copy);
    return whole && isfinite(*value);
}
