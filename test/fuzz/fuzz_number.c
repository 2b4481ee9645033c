/* The number scanner against the C library's, and the printer against the scanner. */
#include "fuzz/fuzz.h"
#include "io/number/number.h"

static void check_printing(double value)
{
    char text[2 * SIM_NUMBER_ROOM] = "";
    double copy;
    if (isfinite(value))
        CHECK(sim_parse_number(text, (size_t)(sim_print_shortest(text, value) - text), &copy) &&
                  copy == value,
              "%a is printed as %s", value, text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_string(data, size);
    double value;
    check_printing(*(double *)memcpy(&value, text, sizeof value));
    sim_scan_number(text, ',', &value);
    const char *end = sim_scan_number(text, '.', &value);
    if (end) {
        text[end - text] = '\0';
        CHECK(sim_bits_of(value) == sim_bits_of(strtod(text, NULL)), "%s is read as %a", text,
              value);
        check_printing(value);
    }
    free(text);
    return 0;
}
