/* Printing and parsing, against the C library. */
#include "io/number/number.h"
#include "core/cpu.h"
#include "core/memory.h"
#include "random/variates.h"
#include "support/check.h"

#include <float.h>
#include <stdio.h>

static sim_rng rng;

static void check_parse(const char *text)
{
    double ours = 0;
    const double theirs = strtod(text, NULL);
    const bool finite = sim_parse_number(text, strlen(text), &ours);
    CHECK(finite == !isinf(theirs) && sim_bits_of(ours) == sim_bits_of(theirs),
          "%s gave %a, not %a", text, ours, theirs);
}

static int count_digits(const char *text)
{
    int count = 0, zeros = 0;
    for (text += strspn(text, "-0."); *text && *text != 'e'; text++) {
        count += *text != '.';
        zeros = *text == '0' ? zeros + 1 : *text == '.' ? zeros : 0;
    }
    return count - zeros;
}

static bool same_decimal(const char *a, const char *b)
{
    return strtold(a, NULL) == strtold(b, NULL);
}

/* It reads back, no shorter decimal does, and it is the nearest of its length that does. */
static void check_print(double value)
{
    char ours[SIM_NUMBER_ROOM], theirs[64];
    *sim_print_shortest(ours, value) = '\0';
    CHECK(sim_bits_of(strtod(ours, NULL)) == sim_bits_of(value), "%a printed as %s", value, ours);
    check_parse(ours);
    const int digits = count_digits(ours);
    if (digits > 1) {
        snprintf(theirs, sizeof theirs, "%.*e", digits - 2, value);
        CHECK(strtod(theirs, NULL) != value, "%s is shorter than %s", theirs, ours);
    }
    snprintf(theirs, sizeof theirs, "%.*e", digits - 1, value);
    CHECK(strtod(theirs, NULL) != value || same_decimal(ours, theirs), "%s is nearer than %s",
          theirs, ours);
}

static void check_rounded(double value, int digits)
{
    char ours[SIM_NUMBER_ROOM], theirs[64];
    *sim_print_rounded(ours, value, digits) = '\0';
    snprintf(theirs, sizeof theirs, "%.*e", digits - 1, value);
    CHECK(same_decimal(ours, theirs), "%a to %d digits gave %s, not %s", value, digits, ours,
          theirs);
}

static double any_double(void)
{
    const double value = sim_double_of(sim_rng_bits(&rng));
    return isfinite(value) ? value : 1;
}

/* As data have them: moderate sizes, with few decimal or few binary digits. */
static double likely_double(void)
{
    const double scale = pow(10, (double)sim_uniform_below(&rng, 16) - 6);
    const double value = (2 * sim_uniform(&rng) - 1) * scale;
    switch (sim_uniform_below(&rng, 4)) {
    case 0:
        return (float)value;
    case 1:
        return (round(value * 1000) + 1) / 1000;
    default:
        return value;
    }
}

static void check_spellings(void)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {0, "0"},
        {-0.0, "-0"},
        {1, "1"},
        {-1.5, "-1.5"},
        {100, "100"},
        {0.1, "0.1"},
        {0.3, "0.3"},
        {0.1 + 0.2, "0.30000000000000004"},
        {1e-4, "0.0001"},
        {1e-5, "1e-5"},
        {1e15, "1000000000000000"},
        {1e16, "1e+16"},
        {1e23, "1e+23"},
        {123456789.125, "123456789.125"},
        {5e-324, "5e-324"},
        {DBL_MAX, "1.7976931348623157e+308"},
        {DBL_MIN, "2.2250738585072014e-308"},
        {9007199254740992, "9007199254740992"},
        {0x1p-44, "5.684341886080802e-14"},
    };
    for (size_t i = 0; i < SIM_COUNT(cases); i++) {
        char text[SIM_NUMBER_ROOM];
        *sim_print_shortest(text, cases[i].value) = '\0';
        CHECK(strcmp(text, cases[i].text) == 0, "%s printed as %s", cases[i].text, text);
    }
}

static void check_hard_parses(void)
{
    static const char *const numbers[] = {
        "9007199254740993",
        "9007199254740995",
        "9007199254740993.000000000000000000001",
        "2.2250738585072011e-308",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "1e400",
        "1e-400",
        "-0",
        "0e999999999999",
        "1e99999999999999999999",
        "0.000000000000000000000000000000000000001e39",
        "+.5",
        "5.",
        "1E+2",
        "00000000000000000000000001",
        "18446744073709551616",
        "99999999999999999999",
        "8.41e21",
        "0.0000000000000000000000000000",
    };
    static const char *const others[] = {"",   ".",  "-",   "e5",  "1e",    "1e+", "0x10",
                                         "1 ", " 1", "nan", "inf", "1.2.3", "--1", "1,5"};
    for (size_t i = 0; i < SIM_COUNT(numbers); i++)
        check_parse(numbers[i]);
    for (size_t i = 0; i < SIM_COUNT(others); i++)
        CHECK(!sim_parse_number(others[i], strlen(others[i]), &(double){0}), "\"%s\" is no number",
              others[i]);
}

/* Decimals at and beside the midpoint of two doubles, of any length. */
static void check_midpoint(double value, int digits)
{
    char text[900];
    snprintf(text, sizeof text, "%.*Le", digits, ((long double)value + nextafter(value, 0)) / 2);
    check_parse(text);
    strchr(text, 'e')[-1] ^= 1;
    check_parse(text);
}

static void check_strips(sim_path path, long count)
{
    size_t printed = 0;
    for (long done = 0; done < count; done += SIM_STRIP) {
        double values[SIM_STRIP];
        for (size_t i = 0; i < SIM_STRIP; i++)
            values[i] = i % 16 ? likely_double() : sim_double_of(sim_rng_bits(&rng));
        sim_strip strip;
        SIM_ON_PATH(path, sim_print_strip, values, SIM_STRIP, &strip);
        for (size_t i = 0; i < SIM_STRIP; i++) {
            char wide[SIM_NUMBER_ROOM], plain[SIM_NUMBER_ROOM];
            wide[sim_strip_copy(&strip, i, wide)] = '\0';
            *sim_print_shortest(plain, values[i]) = '\0';
            CHECK(!*wide || strcmp(wide, plain) == 0, "%s printed as %s", plain, wide);
            printed += *wide != '\0';
        }
    }
    CHECK(printed > (size_t)count / 2, "only %zu were printed in strips", printed);
}

int main(void)
{
    const long count = getenv("SANITIZED") ? 50000 : 1000000;
    rng = sim_stream(sim_key_root(1, "number"));
    check_spellings();
    check_hard_parses();
    for (int exponent = -1074; exponent < 1024; exponent++)
        for (int step = -1; step <= 1; step++)
            check_print(sim_double_of(sim_bits_of(ldexp(1, exponent)) +
                                      (uint64_t)(exponent > -1074 ? step : 0)));
    for (long i = 0; i < count; i++) {
        check_print(any_double());
        check_print(likely_double());
    }
    for (long i = 0; i < count / 10; i++) {
        check_print((double)(sim_rng_bits(&rng) >> i % 24));
        check_print(sim_double_of((sim_rng_bits(&rng) >> (12 + i % 50)) + 1));
        check_rounded(likely_double(), 1 + (int)(i % 15));
        check_midpoint(i % 2 ? any_double() : likely_double(), 15 + (int)(i % 100 ? i % 13 : 780));
    }
    for (sim_path path = SIM_AVX2_PATH; path <= sim_cpu_path(); path++)
        check_strips(path, 4 * count);
    return 0;
}
