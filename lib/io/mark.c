#include "io/mark.h"

#include "io/number/number.h"
#include "io/text/decode.h"

#include <float.h>

/* Whether the text of a number is one that JSON allows: not +1, .5, 5. or 007. */
static bool json_spelling(const char *text, size_t size)
{
    const char *end = text + size, *point = memchr(text, '.', size);
    text += *text == '-';
    const bool second_digit = text + 1 < end && text[1] >= '0' && text[1] <= '9';
    return *text >= '0' && *text <= '9' && !(*text == '0' && second_digit) &&
           (!point || (point + 1 < end && point[1] >= '0' && point[1] <= '9'));
}

/* A quick test that we would print the number just as the text has it. No two decimals of up to
 * 15 digits are the same double, so such text is the shortest unless it has an exponent or a
 * spare zero. */
static bool plainly_shortest(double number, const char *text, size_t size)
{
    if (size > DBL_DIG || fabs(number) < 1e-4)
        return false;
    bool fraction = false, exponent = false;
    for (size_t i = 0; i < size; i++) {
        fraction |= text[i] == '.';
        exponent |= text[i] > '9';
    }
    return !exponent && !(fraction && text[size - 1] == '0') && json_spelling(text, size);
}

/* Makes a cell of a number. It needs a label to keep its spelling only if we would print it
 * otherwise. */
static bool numeral(double *cell, double number, const char *text, size_t size, sim_arena *arena,
                    sim_error *err)
{
    char ours[SIM_NUMBER_ROOM];
    *cell = number;
    if (plainly_shortest(number, text, size) ||
        ((size_t)(sim_print_shortest(ours, number) - ours) == size &&
         memcmp(ours, text, size) == 0))
        return true;
    const sim_label_kind kind = json_spelling(text, size) ? SIM_LABEL_NUMERAL : SIM_LABEL_TEXT;
    return sim_cell_new(cell, kind, text, size, number, arena, err);
}

static bool may_be_number(const char *text, size_t size)
{
    return size > 0 && *text >= '+' && *text <= '9';
}

/* 1 or 0 for a logical value as R, Python, JSON or a spreadsheet spells it, and otherwise NaN. */
static double truth_of(const char *text, size_t size)
{
    static const char words[][6] = {"FALSE", "False", "false", "TRUE", "True", "true"};
    for (size_t i = size == 5 ? 0 : 3, end = i + 3; (size == 4 || size == 5) && i < end; i++)
        if (*text == *words[i] && memcmp(text, words[i], size) == 0)
            return size == 4;
    return NAN;
}

bool sim_spells_missing(const char *text, size_t size)
{
    static const char words[][5] = {"NA",   "NaN", "nan", "NAN",  "-nan", "NULL",
                                    "null", "N/A", "n/a", "#N/A", "<NA>", "\\N"};
    const bool may = size >= 2 && size <= 4 && ((*text | ' ') == 'n' || (text[1] | ' ') == 'n');
    for (size_t i = 0; may && i < SIM_COUNT(words); i++)
        if (!words[i][size] && memcmp(text, words[i], size) == 0)
            return true;
    return size == 0;
}

bool sim_mark_from_text(double *cell, const char *text, size_t size, bool quoted, sim_arena *arena,
                        sim_error *err)
{
    double number;
    if (may_be_number(text, size) && sim_parse_number(text, size, &number))
        return numeral(cell, number, text, size, arena, err);
    const bool missing = !quoted && (size == 0 || (size == 2 && memcmp(text, "NA", 2) == 0));
    return sim_cell_new(cell, missing ? SIM_LABEL_MISSING : SIM_LABEL_TEXT, text, size,
                        truth_of(text, size), arena, err);
}

static bool string(double *cell, const char *text, size_t size, sim_arena *arena, sim_error *err)
{
    double number;
    if (!may_be_number(text, size) || !sim_parse_number(text, size, &number))
        number = truth_of(text, size);
    return sim_cell_new(cell, SIM_LABEL_TEXT, text, size, number, arena, err);
}

bool sim_mark_from_json(double *cell, sim_json value, sim_arena *arena, sim_error *err)
{
    *cell = NAN;
    if (sim_json_is_null(value))
        return true;
    double number;
    const size_t size = (size_t)(sim_json_end(value) - value);
    if (sim_scan_number(value, '.', &number))
        return numeral(cell, number, value, size, arena, err);
    if (sim_json_is_string(value) && !memchr(value, '\\', size))
        return string(cell, value + 1, size - 2, arena, err);
    sim_buffer text = {0};
    (sim_json_is_string(value) ? sim_json_unquote : sim_json_compact)(value, &text);
    number = *value == 't' ? 1 : *value == 'f' ? 0 : NAN;
    const bool ok = sim_buffer_check(&text, err) &&
                    (sim_json_is_string(value) ? string(cell, text.bytes, text.size, arena, err)
                                               : sim_cell_new(cell, SIM_LABEL_JSON, text.bytes,
                                                              text.size, number, arena, err));
    sim_buffer_free(&text);
    return ok;
}

bool sim_needs_guard(const char *text, size_t size)
{
    const char *end = text + size;
    while (text < end && (*text == '\'' || *text == ' ' || *text == '\n'))
        text++;
    size = (size_t)(end - text);
    if (size == 0 || (*text != '+' && *text != '-'))
        return size > 0 && (*text == '=' || *text == '@' || *text == '\t' || *text == '\r');
    const bool infinite = size == 4 && memcmp(text + 1, "Inf", 3) == 0;
    return size > 1 && !infinite && !sim_parse_number(text, size, &(double){0});
}

void sim_put_json_string(sim_buffer *out, const char *text, size_t size)
{
    sim_buffer_char(out, '"');
    size_t done = 0;
    for (size_t i = 0; i < size; i++) {
        const unsigned char c = (unsigned char)text[i];
        if (c >= ' ' && c != '"' && c != '\\')
            continue;
        sim_put_utf8(out, text + done, i - done);
        if (c >= ' ' || c == '\n' || c == '\t' || c == '\r')
            sim_buffer_printf(out, "\\%c", c == '\n' ? 'n' : c == '\t' ? 't' : c == '\r' ? 'r' : c);
        else
            sim_buffer_printf(out, "\\u%04x", c);
        done = i + 1;
    }
    sim_put_utf8(out, text + done, size - done);
    sim_buffer_char(out, '"');
}

void sim_put_json_strings(sim_buffer *out, const char *before, const sim_strings *list)
{
    sim_buffer_put(out, before);
    sim_buffer_char(out, '[');
    for (size_t i = 0; i < list->size; i++) {
        sim_buffer_put(out, i ? "," : "");
        sim_put_json_string(out, list->at[i], strlen(list->at[i]));
    }
    sim_buffer_char(out, ']');
}

void sim_put_json_cell(sim_buffer *out, double cell, int digits)
{
    const sim_label *label = sim_cell_label(cell);
    char text[SIM_NUMBER_ROOM];
    if (label ? label->kind == SIM_LABEL_MISSING : !isfinite(cell))
        sim_buffer_put(out, "null");
    else if (!label)
        sim_buffer_add(out, text, (size_t)(sim_print_number(text, cell, digits) - text));
    else if (label->kind == SIM_LABEL_TEXT)
        sim_put_json_string(out, label->text, label->size);
    else
        sim_put_utf8(out, label->text, label->size);
}
