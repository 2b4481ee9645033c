/* Points or segments in a delimited table. A column `sim` cuts it into records. */
#include "io/mark.h"
#include "io/number.h"
#include "io/readers.h"
#include "io/table.h"

/* A row with no quotes or spaces, wholly in the buffer, and of this record. */
static bool quick_row(sim_reader *reader, sim_block *block, sim_error *err)
{
    const sim_layout *layout = &reader->layout;
    const char delimiter = reader->table->delimiter, *at = reader->source.at;
    for (size_t c = 0; c < layout->target.size; c++, at++) {
        const size_t column = layout->target.at[c];
        double value = 0;
        if (column < layout->head.dim || column == SIM_LAYOUT_SIM) {
            at = sim_scan_number(at, '.', &value);
            if (!at || isinf(value) ||
                (column == SIM_LAYOUT_SIM && value != (double)reader->table->sim))
                return false;
        } else {
            const char *start = at;
            while ((unsigned char)*at > '"' && *at != delimiter)
                at++;
            if (column != SIM_LAYOUT_SKIP &&
                !sim_mark_from_text(&value, start, (size_t)(at - start), false, &block->labels,
                                    err))
                return false;
        }
        if (column < block->width)
            block->column[column][block->rows] = value;
        const bool last = c + 1 == layout->target.size;
        at += last && *at == '\r';
        if (*at != (last ? '\n' : delimiter))
            return false;
    }
    reader->source.at = at;
    return true;
}

/* Splits the next row, and finds its replicate's number. That is 0 at the end, and 1 if there is no
 * such column. */
static bool peek(sim_reader *reader, uint64_t *sim, sim_error *err)
{
    sim_table *table = reader->table;
    const sim_layout *layout = &reader->layout;
    if (!sim_table_split(table, &reader->source, err))
        return false;
    *sim = table->cells.size > 0;
    if (*sim && table->cells.size != layout->target.size)
        return sim_reader_fail(reader, reader->source.at, err,
                               "the row has %zu cell%s, but the header has %zu", table->cells.size,
                               table->cells.size > 1 ? "s" : "", layout->target.size);
    for (size_t c = 0; c < table->cells.size; c++) {
        double number;
        if (layout->target.at[c] == SIM_LAYOUT_SIM &&
            !(sim_parse_number(sim_table_text(table, c), table->cells.at[c].size, &number) &&
              sim_replicate_number(number, sim)))
            return sim_reader_fail(reader, reader->source.at, err,
                                   "sim is \"%.40s\", not a whole number from 1 up",
                                   sim_table_text(table, c));
    }
    return true;
}

static bool store(sim_reader *reader, sim_block *block, sim_error *err)
{
    const sim_table *table = reader->table;
    const sim_record *head = &reader->layout.head;
    for (size_t c = 0; c < table->cells.size; c++) {
        const size_t column = reader->layout.target.at[c];
        const sim_table_cell cell = table->cells.at[c];
        const char *text = sim_table_text(table, c);
        if (column >= block->width)
            continue;
        double *value = &block->column[column][block->rows];
        if (column >= head->dim &&
            !sim_mark_from_text(value, text, cell.size, cell.quoted, &block->labels, err))
            return false;
        if (column < head->dim && !sim_parse_number(text, cell.size, value))
            return sim_reader_fail(reader, reader->source.at, err, "%s is \"%.40s\", not a number",
                                   head->columns.at[column], text);
    }
    reader->source.at += table->length;
    return true;
}

static bool read_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    for (; block->rows < limit; block->rows++) {
        if (quick_row(reader, block, err))
            continue;
        uint64_t sim;
        if (!peek(reader, &sim, err))
            return false;
        if (sim != reader->table->sim) {
            reader->rows = NULL;
            return true;
        }
        if (!store(reader, block, err))
            return false;
    }
    return true;
}

static bool read_header(sim_reader *reader, sim_error *err)
{
    sim_table *table = reader->table = sim_table_open(&reader->source, err);
    if (!table || !sim_table_split(table, &reader->source, err))
        return false;
    reader->format = table->delimiter == '\t' ? "tsv" : "csv";
    sim_strings names = {0};
    bool ok = true;
    for (size_t c = 0; ok && c < table->cells.size; c++)
        ok = SIM_PUSH(names, sim_table_text(table, c), err);
    const sim_layout_hints hints = {reader->options.x_column, reader->options.y_column,
                                    reader->options.dim, .flat = true,
                                    .may_be_bare = reader->options.results};
    ok = ok && (sim_layout_init(&reader->layout, &names, hints, err) ||
                sim_reader_within(reader, reader->source.at, err));
    free(names.at);
    reader->source.at += table->length;
    return ok;
}

bool sim_next_table(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    const bool first = !reader->table;
    if ((first && !read_header(reader, err)) || !peek(reader, &reader->table->sim, err))
        return false;
    const uint64_t sim = reader->table->sim;
    *found = first || sim > 0; /* a header alone is an empty pattern */
    record->sim = !reader->layout.numbered ? 0 : sim ? sim : 1;
    reader->rows = sim ? read_rows : NULL;
    return sim_record_start_like(record, &reader->layout.head, err) &&
           sim_block_reset(&record->rows, record->columns.size, err);
}
