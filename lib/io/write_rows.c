/* The inner loop of the text formats. */
#include "core/cpu.h"
#include "io/number/number.h"
#include "io/writers.h"

/* On a vector path, up to STRIPS columns are printed beforehand, SIM_STRIP numbers at a time, and
 * then copied into the rows. */
enum { STRIPS = 6, FEWEST_FOR_STRIPS = 16 };

/* This much of a row's prefix is copied whatever its length, which takes no call to memcpy. */
enum { SHORT_PREFIX = 24 };

/* Prints a cell at `at`, and returns where the next byte goes, with `room` bytes free; or NULL
 * if memory ran out. */
static char *put_cell(sim_chunk *chunk, const sim_row_syntax *syntax, char *at, double cell,
                      bool mark, size_t room)
{
    const int digits = chunk->style.digits;
    if (isfinite(cell))
        return sim_print_number(at, cell, mark ? sim_digits_for_mark(cell, digits) : digits);
    chunk->text.size = (size_t)(at - chunk->text.bytes);
    syntax->put_nonfinite(chunk, cell);
    return sim_buffer_room(&chunk->text, room);
}

/* Copies rows of two columns from their strips, from number `i` up to one with a number that the
 * strips lack. Returns that row's number. */
static size_t copy_pairs(const sim_strip strips[static 2], size_t i, size_t count,
                         const char before[static SHORT_PREFIX], const sim_row_syntax *syntax,
                         char **end)
{
    const size_t lead = syntax->before_size;
    const char between = syntax->between, after = syntax->after;
    char *row = *end;
    for (; i < count; i++) {
        memcpy(row, before, SHORT_PREFIX);
        const size_t first = sim_strip_copy(&strips[0], i, row + lead);
        char *at = row + lead + first;
        *at++ = between;
        const size_t second = sim_strip_copy(&strips[1], i, at);
        if (first == 0 || second == 0)
            break;
        at[second] = after;
        row = at + second + 1;
    }
    *end = row;
    return i;
}

static void put_strip(sim_chunk *chunk, sim_rows rows, const sim_row_syntax *syntax, sim_path path)
{
    const size_t strip_columns = path == SIM_PLAIN_PATH ? 0 : sim_min_size(rows.width, STRIPS);
    sim_strip strips[STRIPS];
    for (size_t c = 0; c < strip_columns; c++)
        SIM_ON_PATH(path, sim_print_strip, sim_rows_column(rows, c), rows.count, &strips[c]);
    char before[SHORT_PREFIX] = {0};
    const size_t lead = syntax->before_size;
    memcpy(before, syntax->before, sim_min_size(lead, SHORT_PREFIX));
    const char between = syntax->between, after = syntax->after;
    const size_t room = rows.count * (SHORT_PREFIX + lead + (rows.width + 1) * SIM_NUMBER_ROOM);
    char *at = sim_buffer_room(&chunk->text, room);
    const bool pairs = strip_columns == 2 && lead <= SHORT_PREFIX;
    for (size_t i = 0; at && i < rows.count; i++) {
        if (pairs && (i = copy_pairs(strips, i, rows.count, before, syntax, &at)) == rows.count)
            break;
        if (lead <= SHORT_PREFIX)
            memcpy(at, before, SHORT_PREFIX);
        else
            memcpy(at, syntax->before, lead);
        at += lead;
        for (size_t c = 0; c < rows.width; c++) {
            const size_t size = c < strip_columns ? sim_strip_copy(&strips[c], i, at) : 0;
            at = size ? at + size
                      : put_cell(chunk, syntax, at, sim_rows_column(rows, c)[i], c >= syntax->dim,
                                 room);
            if (!at)
                return;
            *at++ = between;
        }
        at += rows.width == 0;
        at[-1] = after;
    }
    if (at)
        chunk->text.size = (size_t)(at - chunk->text.bytes);
}

void sim_put_rows(sim_chunk *chunk, sim_rows rows, const sim_row_syntax *syntax)
{
    const bool suits = chunk->style.digits == 0 && rows.count >= FEWEST_FOR_STRIPS;
    const sim_path path = suits ? sim_cpu_path() : SIM_PLAIN_PATH;
    for (size_t done = 0; done < rows.count; done += SIM_STRIP)
        put_strip(chunk, sim_rows_slice(rows, done, SIM_STRIP), syntax, path);
}
