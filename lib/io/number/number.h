/* Doubles to text and back, exactly and whatever the locale. */
#ifndef SIM_IO_NUMBER_NUMBER_H
#define SIM_IO_NUMBER_NUMBER_H

#include "core/buffer.h"
#include "core/cpu.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "digits are handled eight at a time, as little-endian words"
#endif

/* The printers may write to this many bytes, though a number takes at most 24. The scanner may
 * read this far past the byte that ends a number. */
enum { SIM_NUMBER_ROOM = 48 };

/* The fewest digits that read back as the same double, and of those the nearest. The exponent form
 * is used below 1e-4 and from 1e16. Returns the end, and adds no NUL. */
char *sim_print_shortest(char *out, double value);
/* Prints as sim_print_shortest does, but rounded to at most `digits` significant digits. */
char *sim_print_rounded(char *out, double value, int digits);

/* 0 digits means as many as it takes. */
static inline char *sim_print_number(char *out, double value, int digits)
{
    return digits ? sim_print_rounded(out, value, digits) : sim_print_shortest(out, value);
}

/* The digits for a value that is not a coordinate. A whole number may be a count or an identifier,
 * so it is never rounded. */
static inline int sim_digits_for_mark(double value, int digits)
{
    return digits && fabs(value) <= 0x1p53 && value == floor(value) ? 0 : digits;
}

enum { SIM_STRIP = 128 };

/* Up to SIM_STRIP numbers as text, each in three words. The last byte is the length, or 0 for a
 * number that is left to sim_print_shortest. */
typedef struct {
    uint64_t word[3][SIM_STRIP];
} sim_strip;

/* Each prints up to SIM_STRIP numbers as sim_print_shortest would. The plain one leaves them all.
 */
void sim_print_strip(const double *values, size_t count, sim_strip *strip);
void sim_print_strip_avx2(const double *values, size_t count, sim_strip *strip);
void sim_print_strip_avx512(const double *values, size_t count, sim_strip *strip);

/* Copies one number's 24 bytes to `out`, and returns its length. */
static inline size_t sim_strip_copy(const sim_strip *strip, size_t index, char *out)
{
    const uint64_t words[] = {strip->word[0][index], strip->word[1][index], strip->word[2][index]};
    for (size_t i = 0; i < 3; i++)
        memcpy(out + 8 * i, &words[i], 8);
    return words[2] >> 56;
}

/* Appends what sim_print_shortest prints. */
void sim_buffer_number(sim_buffer *buffer, double value);

/* Reads [+-]digits[.digits][e[+-]digits], correctly rounded, with `point` as the decimal point.
 * Returns where it ends, or NULL if there is no number. Too large a one gives infinity. */
const char *sim_scan_number(const char *text, char point, double *value);

/* Whether the whole text is one finite number. It reads nothing beyond the text. */
bool sim_parse_number(const char *text, size_t size, double *value);

#endif
