/* Splits a row of delimited text into cells, and reads a cell as a number or as text. */
#include "io/table/table.h"

#include "io/mark.h"
#include "io/number/number.h"

void sim_table_free(sim_table *table)
{
    if (!table)
        return;
    free(table->cells.at);
    sim_buffer_free(&table->header);
    sim_buffer_free(&table->text);
    free(table);
}

void sim_table_set_delimiter(sim_table *table, char delimiter)
{
    table->delimiter = delimiter;
    memset(table->stops, false, sizeof table->stops);
    table->stops['\t'] = delimiter == ' ';
    table->stops['\0'] = table->stops['\n'] = table->stops['\r'] = true;
    table->stops[(unsigned char)delimiter] = true;
}

const char *sim_table_quoting_hint(const sim_table *table)
{
    return table->delimiter == ','   ? "; a cell with a comma in it needs quotes"
           : table->delimiter == ' ' ? "; a cell with a space in it needs quotes"
                                     : "";
}

/* The quote that closes a cell whose text starts at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *end, bool escaped)
{
    while ((at = memchr(at, '"', (size_t)(end - at)))) {
        if (escaped && at[-1] == '\\')
            at++;
        else if (at[1] == '"' && at + 1 < end)
            at += 2;
        else
            break;
    }
    return at;
}

static bool opens_quotes(const sim_table *table, const char *at, const char *end)
{
    if (table->quoting != SIM_QUOTES_LOOSE)
        return table->quoting != SIM_QUOTES_TEXT;
    const char *close = closing_quote(at + 1, sim_line_after(at, end), false);
    return close && (table->stops[(unsigned char)close[1]] ||
                     table->stops[(unsigned char)*sim_table_skip_padding(table, close + 1)]);
}

const char *sim_table_scan_cell(const sim_table *table, const char *at, const char *end,
                                sim_table_cell *cell)
{
    if (*at == '"' && opens_quotes(table, at, end)) {
        const bool escaped = table->quoting == SIM_QUOTES_ESCAPED;
        const char *close = closing_quote(at + 1, end, escaped);
        *cell = (sim_table_cell){at + 1, close ? (size_t)(close - at - 1) : 0, true, escaped};
        return close ? close + 1 : NULL;
    }
    *cell = (sim_table_cell){at};
    while (!table->stops[(unsigned char)*at])
        at++;
    while (at > cell->text && sim_table_is_padding(table, at[-1]))
        at--;
    cell->size = (size_t)(at - cell->text);
    return at;
}

/* Ends the row at `at`, which is past its last cell and any padding. Returns NULL, or what is
 * wrong. */
static const char *end_row(sim_table *table, const char *at, const char *end)
{
    table->next = at + (at < end) + (at[0] == '\r' && at[1] == '\n');
    if (at == end || *at == '\n' || *at == '\r')
        return NULL;
    return *at ? "there is text after a closing quote; inside quotes, write a quote twice"
               : "there is a NUL byte, so this is not text";
}

static bool make_room(sim_table *table)
{
    sim_error ignored;
    table->out_of_memory |= !SIM_RESERVE(table->cells, table->cells.size + 1, &ignored);
    return !table->out_of_memory;
}

const char *sim_table_split(sim_table *table, const char *at, const char *end)
{
    table->cells.size = 0;
    while (table->cells.size < SIM_MAX_COLUMNS && make_room(table)) {
        const char *stop = sim_table_scan_cell(table, sim_table_skip_padding(table, at), end,
                                               &table->cells.at[table->cells.size++]);
        if (!stop) {
            table->next = end;
            return "a quote is never closed; is the input cut off?";
        }
        at = sim_table_skip_padding(table, stop);
        if (*at == table->delimiter)
            at++;
        else if (table->delimiter != ' ' || at == stop || table->stops[(unsigned char)*at])
            return end_row(table, at, end);
    }
    table->next = at;
    _Static_assert(SIM_MAX_COLUMNS == 16384, "the message gives the limit");
    return table->out_of_memory ? "out of memory" : "the row is over the limit of 16384 columns";
}

size_t sim_table_filled(const sim_table *table)
{
    size_t count = table->cells.size;
    while (count > 0 && table->cells.at[count - 1].size == 0)
        count--;
    return count;
}

static bool might_be_thousands(sim_table_cell cell, const char *point)
{
    const char *digits = cell.text + (*cell.text == '-' || *cell.text == '+');
    return point > digits && point - digits <= 3 && *digits != '0' &&
           point + 4 == cell.text + cell.size && strspn(point + 1, "0123456789") == 3;
}

sim_table_number sim_table_scan_number(sim_table_cell cell)
{
    sim_table_number number = {0};
    const char *point = memchr(cell.text, ',', cell.size);
    if (cell.size == 0 || (point && (point[1] < '0' || point[1] > '9')))
        return number;
    number.valid =
        sim_scan_number(cell.text, point ? ',' : '.', &number.value) == cell.text + cell.size &&
        isfinite(number.value);
    point = point ? point : memchr(cell.text, '.', cell.size);
    if (number.valid && point) {
        number.point = *point;
        number.ambiguous = might_be_thousands(cell, point);
    }
    return number;
}

bool sim_table_unescape(sim_table *table, sim_table_cell *cell, sim_error *err)
{
    if (cell->quoted && memchr(cell->text, '"', cell->size)) {
        table->text.size = 0;
        char *out = sim_buffer_room(&table->text, cell->size);
        if (!out)
            return sim_out_of_memory(err);
        for (const char *at = cell->text; at < cell->text + cell->size; at++) {
            at += *at == '"' || (cell->escaped && at[0] == '\\' && at[1] == '"');
            out[table->text.size++] = *at;
        }
        *cell = (sim_table_cell){out, table->text.size, true};
    }
    if (*cell->text == '\'' && !table->unguarded && sim_needs_guard(cell->text, cell->size)) {
        cell->text++;
        cell->size--;
    }
    return true;
}
