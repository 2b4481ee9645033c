/* Chooses how a row's quotes are meant. RFC 4180 comes first. A row that it cannot read, or reads
 * to the wrong width, is tried in the other ways that programs write. */
#include "io/mark.h"
#include "io/table/table.h"

static const char *split_as(sim_table *table, sim_quoting quoting, const char *at, const char *end)
{
    table->quoting = quoting;
    const char *fault = sim_table_split(table, at, end);
    table->quoting = SIM_QUOTES_DOUBLED;
    return fault;
}

const char *sim_table_split_leniently(sim_table *table, const char *at, const char *end)
{
    const char *fault = sim_table_split(table, at, end);
    return fault && split_as(table, SIM_QUOTES_ESCAPED, at, end) &&
                   split_as(table, SIM_QUOTES_LOOSE, at, end)
               ? fault
               : NULL;
}

/* A row that is being split. It starts `offset` bytes into the source, which may move. */
typedef struct {
    sim_table *table;
    sim_source *source;
    size_t offset;
    const char *fault; /* of the last attempt */
    sim_error *err;
} row_reader;

static const char *start_of(const row_reader *self)
{
    return self->source->at + self->offset;
}

/* Splits the row in one way, reading as much as that takes. False if the input cannot be read. */
static bool attempt(row_reader *self, sim_quoting quoting)
{
    _Static_assert(SIM_MAX_ROW_BYTES == 64 << 20, "the messages give the limit");
    sim_table *table = self->table;
    sim_source *source = self->source;
    do {
        const char *at = start_of(self);
        self->fault = split_as(table, quoting, at, source->end);
        if (table->out_of_memory)
            return sim_out_of_memory(self->err);
        if (table->next - at > SIM_MAX_ROW_BYTES) {
            self->fault = table->next > sim_line_after(at, source->end)
                              ? "the row is over the limit of 64 MiB; is a quote left open?"
                              : "the row is over the limit of 64 MiB";
            return true;
        }
        if (table->next < source->end || source->exhausted ||
            (!self->fault && table->next > at && table->next[-1] == '\n'))
            return true;
    } while (sim_source_more(source, self->err));
    return false;
}

static bool has_width(const sim_table *table)
{
    return table->width == 0 ||
           (table->cells.size >= table->named && sim_table_filled(table) <= table->width);
}

/* Whether a line would be a whole row if its unmatched quotes were text. */
static bool line_is_row(sim_table *table, const char *line, const char *end)
{
    if (split_as(table, SIM_QUOTES_LOOSE, line, end) || !has_width(table))
        return false;
    if (table->x_column >= table->cells.size)
        return true;
    const sim_table_cell x = table->cells.at[table->x_column];
    return sim_table_scan_number(x).valid || sim_spells_missing(x.text, x.size);
}

/* Whether the row just split runs over several lines, of which the first and the last are whole
 * rows. A true line break in a cell shares one row's cells between them. */
static bool swallows_rows(const row_reader *self)
{
    sim_table *table = self->table;
    const char *at = start_of(self), *end = table->next, *last = at;
    for (const char *line = at; line < end; line = sim_line_after(line, end))
        last = line;
    if (last == at || table->named < 2)
        return false;
    const bool swallows = line_is_row(table, at, end) && line_is_row(table, last, end);
    sim_table_split(table, at, self->source->end);
    return swallows;
}

static void warn_once(const row_reader *self, const char *what)
{
    if (!self->table->warned_of_quotes)
        sim_warn(self->err, "%s:%zu: %s", self->source->name,
                 sim_source_line(self->source, start_of(self)), what);
    self->table->warned_of_quotes = true;
}

/* Whether the row just split ends the input, perhaps because that was cut off inside quotes. */
static bool may_be_cut(const row_reader *self)
{
    const sim_table *table = self->table;
    const sim_table_cell last = table->cells.at[table->cells.size - 1];
    return table->next == self->source->end && self->source->exhausted && !last.quoted &&
           *last.text == '"' && (table->delimiter != '\t' || !strchr("\r\n", table->next[-1]));
}

/* Tries the ways from `first` on, and then goes back to RFC 4180 for its verdict. Only between tabs
 * do programs leave all quotes as they are. */
static bool try_others(row_reader *self, sim_quoting first)
{
    const sim_quoting last = self->table->delimiter == '\t' ? SIM_QUOTES_TEXT : SIM_QUOTES_LOOSE;
    const bool open = self->fault && self->table->next == self->source->end;
    for (sim_quoting quoting = first; quoting <= last; quoting++) {
        if (!attempt(self, quoting))
            return false;
        if (self->fault || !has_width(self->table) || (open && may_be_cut(self)))
            continue;
        if (quoting != SIM_QUOTES_ESCAPED)
            warn_once(self, "a quote does not enclose a cell, so it is read as text");
        return true;
    }
    return attempt(self, SIM_QUOTES_DOUBLED);
}

bool sim_table_read_row(sim_table *table, sim_source *source, size_t offset, const char **fault,
                        sim_error *err)
{
    row_reader self = {table, source, offset, .err = err};
    bool ok = attempt(&self, SIM_QUOTES_DOUBLED);
    if (ok && memchr(start_of(&self), '"', (size_t)(table->next - start_of(&self)))) {
        const bool swallows = !self.fault && swallows_rows(&self), whole = has_width(table);
        if (swallows && whole && table->delimiter != '\t')
            warn_once(&self, "a cell in quotes holds lines that look like rows; is a quote stray?");
        else if (swallows || self.fault || !whole)
            ok = try_others(&self, swallows ? SIM_QUOTES_LOOSE : SIM_QUOTES_ESCAPED);
    }
    *fault = self.fault;
    return ok;
}
