#include "io/table.h"

#include "io/readers.h"

sim_table *sim_table_open(sim_source *source, sim_error *err)
{
    size_t offset = 0;
    if (!sim_source_skip_space(source, &offset, err))
        return NULL;
    while (!source->exhausted &&
           !memchr(source->at + offset, '\n', sim_source_size(source) - offset))
        if (!sim_source_more(source, err))
            return NULL;
    sim_table *table = SIM_NEW(sim_table, 1, err);
    if (table) {
        const char first = source->at[offset + strcspn(source->at + offset, ",;\t\n")];
        table->delimiter = first == ';' || first == '\t' ? first : ',';
    }
    return table;
}

void sim_table_free(sim_table *table)
{
    if (!table)
        return;
    free(table->cells.at);
    sim_buffer_free(&table->text);
    free(table);
}

static const char *after_blanks(const char *at)
{
    return at + strspn(at, " ");
}

/* Returns the place after the closing quote, or NULL if the buffer holds none. */
static const char *unquote(const char *at, const char *end, sim_buffer *text)
{
    for (const char *quote; (quote = memchr(at, '"', (size_t)(end - at))); at = quote + 2) {
        sim_buffer_add(text, at, (size_t)(quote - at) + (quote[1] == '"'));
        if (quote[1] != '"')
            return quote + 1;
    }
    return NULL;
}

/* Returns the place where the cell ends, or NULL if its quote is still open. */
static const char *split_cell(sim_table *table, const char *at, const char *end,
                              sim_table_cell *cell)
{
    at = after_blanks(at);
    *cell = (sim_table_cell){.start = table->text.size, .quoted = *at == '"'};
    if (cell->quoted) {
        at = unquote(at + 1, end, &table->text);
        at = at ? after_blanks(at) : NULL;
    } else {
        size_t size = strcspn(at, (const char[]){table->delimiter, '\n', '\r', '\0'});
        const char *start = at;
        for (at += size; size > 0 && start[size - 1] == ' ';)
            size--;
        sim_buffer_add(&table->text, start, size);
    }
    cell->size = table->text.size - cell->start;
    sim_buffer_char(&table->text, '\0');
    return at;
}

/* `complete` is false if more input might change the row. */
static bool split_row(sim_table *table, const sim_source *source, bool *complete, sim_error *err)
{
    table->cells.size = table->text.size = 0;
    const char *at = source->at;
    for (bool more = true; more; at += more) {
        sim_table_cell cell;
        at = split_cell(table, at, source->end, &cell);
        if (!SIM_PUSH(table->cells, cell, err))
            return false;
        more = at && *at == table->delimiter;
        if (!at)
            break;
    }
    *complete = source->exhausted || (at && at + (*at == '\r') < source->end);
    if (!*complete)
        return true;
    if (!at)
        return sim_source_fail(source, source->at, err, "a quote is never closed");
    if (at < source->end && *at != '\n' && *at != '\r')
        return sim_source_fail(source, at, err, "%s",
                               *at ? "there is text after a closing quote" : "this is not text");
    at += *at == '\r';
    table->length = (size_t)(at + (*at == '\n') - source->at);
    return sim_buffer_check(&table->text, err);
}

bool sim_table_split(sim_table *table, sim_source *source, sim_error *err)
{
    for (;;) {
        bool complete;
        if (!split_row(table, source, &complete, err) ||
            !(complete || sim_source_more(source, err)))
            return false;
        if (!complete)
            continue;
        if (table->text.size > table->cells.size) /* some cell is more than its NUL */
            return true;
        source->at += table->length;
        if (table->length == 0) {
            table->cells.size = 0;
            return true;
        }
    }
}
