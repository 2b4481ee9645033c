/* The rows of a delimited table. A column `sim` cuts it into records. */
#include "io/fast_rows.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "io/readers.h"
#include "io/table/table.h"

/* For "%.*s" in a message. */
#define SHOWN(cell) (int)sim_min_size((cell).size, 40), (cell).text

/* Among decimal commas, 1,70 is 1.70, while 1.234 is text, as it may well be over a thousand. */
static bool read_comma_mark(sim_table *table, sim_table_cell cell, sim_table_number number,
                            double *value, sim_arena *labels, sim_error *err)
{
    if (number.point == '.')
        return sim_cell_new(value, SIM_LABEL_TEXT, cell.text, cell.size, NAN, labels, err);
    table->text.size = 0;
    sim_buffer_add(&table->text, cell.text, cell.size);
    if (!sim_buffer_check(&table->text, err))
        return false;
    *(char *)memchr(table->text.bytes, ',', cell.size) = '.';
    return sim_mark_from_text(value, table->text.bytes, cell.size, false, labels, err);
}

static bool read_mark(sim_table *table, sim_table_cell cell, double *value, sim_arena *labels,
                      sim_error *err)
{
    if (table->point == ',' && (!cell.quoted || table->quotes_numbers)) {
        const sim_table_number number = sim_table_scan_number(cell);
        if (number.point == ',' || number.ambiguous)
            return read_comma_mark(table, cell, number, value, labels, err);
    }
    const bool numeral = *cell.text >= '0' && *cell.text <= '9';
    if (!numeral && !cell.quoted && sim_spells_missing(cell.text, cell.size))
        return sim_cell_new(value, SIM_LABEL_MISSING, cell.text, cell.size, NAN, labels, err);
    return sim_table_unescape(table, &cell, err) &&
           sim_mark_from_text(value, cell.text, cell.size, cell.quoted, labels, err);
}

static inline const char *scan_number_fast(const sim_table *table, const char *at, double *value)
{
    if (table->quotes_numbers) {
        at = *at == '"' ? sim_scan_number(at + 1, table->point, value) : NULL;
        at = at && *at == '"' ? at + 1 : NULL;
    } else {
        at = sim_scan_number(at, table->point, value);
    }
    return at && isfinite(*value) ? at : NULL;
}

/* Skips padding, and then the delimiter, or after the `last` cell the line's end. NULL if that
 * is not what follows. */
static const char *skip_delimiter(const sim_table *table, const char *cell_end, bool last)
{
    const char *at = sim_table_skip_padding(table, cell_end);
    if (last) /* a CR at the buffer's end may be half of a CR LF */
        return *at == '\n' || (*at == '\r' && at[1]) ? at + 1 + (*at == '\r' && at[1] == '\n')
                                                     : NULL;
    if (table->delimiter == ' ')
        return at > cell_end && !table->stops[(unsigned char)*at] ? at : NULL;
    return *at == table->delimiter ? at + 1 : NULL;
}

/* Whether the cell in this column may be the work of a stray quote, or may name a summary. */
static inline bool needs_care(const sim_table *table, size_t column, sim_table_cell cell)
{
    for (size_t i = 0; cell.quoted && i < cell.size; i++)
        if ((unsigned char)cell.text[i] <= '\r')
            return true;
    return (column == 0 || column == table->label_column) && *cell.text > '9' &&
           !table->summaries_are_data && sim_table_opens_summary(cell);
}

/* The fast path, which converts each cell as it finds it. Returns the row's end, or NULL unless the
 * row is valid, ends before `end`, and is of this record. */
static const char *read_row_fast(const sim_reader *reader, sim_table *table, const char *at,
                                 const char *end, sim_block *block, sim_error *err)
{
    const sim_layout *layout = &reader->layout;
    for (size_t c = 0; at && c < layout->target.size; c++) {
        const size_t column = layout->target.at[c];
        double value = 0;
        at = sim_table_skip_padding(table, at);
        if (column < layout->head.dim || column == SIM_LAYOUT_SIM) {
            at = scan_number_fast(table, at, &value);
            if (!at || (column == SIM_LAYOUT_SIM && value != (double)table->sim))
                return NULL;
        } else {
            sim_table_cell cell;
            if ((c == 0 && *at == '#') || !(at = sim_table_scan_cell(table, at, end, &cell)) ||
                needs_care(table, c, cell) ||
                (column == SIM_LAYOUT_SKIP ? c > 0 && cell.size > 0
                                           : !read_mark(table, cell, &value, &block->labels, err)))
                return NULL;
        }
        if (column < block->width)
            block->column[column][block->rows] = value;
        const bool last = c + 1 == layout->target.size;
        const char due = last ? '\n' : table->delimiter;
        at = *at == due && due != ' ' ? at + 1 : skip_delimiter(table, at, last);
    }
    return at;
}

/* Threads share the table, so each unescapes text in a copy. */
static const char *read_rows_fast(const sim_reader *reader, sim_row_text text, sim_block *block,
                                  size_t limit, sim_error *err)
{
    sim_table table = *reader->table;
    table.text = (sim_buffer){0};
    for (const char *next; block->rows < limit && text.at < text.stop &&
                           (next = read_row_fast(reader, &table, text.at, text.end, block, err));
         text.at = next)
        block->rows++;
    sim_buffer_free(&table.text);
    return text.at;
}

/* A line that starts with # is data if it has the cells for it: #12 may be a tag, and #N/A is what
 * a spreadsheet has in place of a number. */
static bool is_comment(const sim_reader *reader, const char *line_end)
{
    sim_table *table = reader->table;
    const sim_layout *layout = &reader->layout;
    const char *hash = sim_table_skip_padding(table, reader->source.at);
    const size_t first = layout->target.at[0];
    if (((first < layout->head.dim || first == SIM_LAYOUT_SIM) && hash[1] != '#' &&
         !(hash[1] >= 'A' && hash[1] <= 'Z')) ||
        sim_table_split(table, hash, line_end) || table->cells.size != layout->target.size)
        return true;
    for (size_t c = 0; c < table->cells.size; c++)
        if (layout->target.at[c] < layout->head.dim &&
            sim_table_scan_number(table->cells.at[c]).valid)
            return false;
    return layout->head.dim > 0;
}

/* Reads until the next line is wholly in the buffer, or is too long, and finds its end. */
static bool need_line(sim_source *source, const char **end, sim_error *err)
{
    while ((*end = sim_line_after(source->at, source->end)) == source->end && !source->exhausted &&
           sim_source_size(source) <= SIM_MAX_ROW_BYTES)
        if (!sim_source_more(source, err))
            return false;
    return true;
}

/* Splits the next row, reading as much as that takes. A comment has no cells, and a footer is
 * consumed. */
static bool split(sim_reader *reader, sim_error *err)
{
    sim_table *table = reader->table;
    sim_source *source = &reader->source;
    const char *line_end, *fault;
    if (!need_line(source, &line_end, err))
        return false;
    const char first = *sim_table_skip_padding(table, source->at);
    if (first == '#' && line_end - source->at <= SIM_MAX_ROW_BYTES &&
        is_comment(reader, line_end)) {
        table->cells.size = 0;
        table->next = line_end;
        return true;
    }
    const bool may_end = table->has_rows && reader->layout.head.dim > 0 && source->at < source->end;
    return (!may_end || sim_table_skip_footer(table, source, &reader->layout, err)) &&
           sim_table_read_row(table, source, 0, &fault, err) &&
           (!fault || sim_reader_fail(reader, source->at, err, "%s", fault));
}

/* Whether the row last split is the header again, as it is where files have been joined by cat,
 * each perhaps with its byte-order mark. */
static bool repeats_header(const sim_reader *reader)
{
    const sim_buffer *header = &reader->table->header;
    const char *at = reader->source.at;
    at += strncmp(at, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    at += *at == '#' && header->size > 0 && *header->bytes != '#';
    return header->size > 0 && (size_t)(reader->table->next - at) >= header->size &&
           memcmp(at, header->bytes, header->size) == 0 && strchr("\r\n", at[header->size]);
}

/* Splits the next row of data, without consuming it. At the end there are no cells. `new_file`
 * is set if a header came before it in a table with `sim`: it then starts a record, whatever its
 * number. */
static bool find_row(sim_reader *reader, bool *new_file, sim_error *err)
{
    sim_table *table = reader->table;
    sim_source *source = &reader->source;
    for (; split(reader, err); source->at = table->next) {
        if (source->at == source->end) {
            table->cells.size = 0;
            return true;
        }
        if (sim_table_filled(table) == 0)
            continue;
        if (!repeats_header(reader))
            return true;
        *new_file = reader->layout.numbered;
        if (!*new_file && !table->header_repeats)
            sim_warn(err,
                     "%s:%zu: the header comes again, but with no sim the rows are one pattern",
                     source->name, sim_source_line(source, source->at));
        table->header_repeats = true;
    }
    return false;
}

/* The row last split must have a cell for each named column. Empty cells beyond those are
 * ignored. */
static bool check_width(const sim_reader *reader, sim_error *err)
{
    const sim_table *table = reader->table;
    const size_t cells = table->cells.size, width = reader->layout.target.size;
    if (cells >= table->named && sim_table_filled(table) <= width)
        return true;
    const bool ended = table->next[-1] == '\n' || table->next[-1] == '\r';
    const char *hint = cells >= width ? sim_table_quoting_hint(table)
                       : ended        ? ""
                                      : "; is the input cut off?";
    return sim_fail(err, "the row has %zu cell%s, but the %s has %zu%s", cells,
                    cells > 1 ? "s" : "", table->header.size ? "header" : "table", width, hint);
}

static bool find_sim(const sim_reader *reader, uint64_t *sim, sim_error *err)
{
    const sim_layout *layout = &reader->layout;
    *sim = 1;
    for (size_t c = 0; layout->numbered && c < layout->target.size; c++) {
        if (layout->target.at[c] != SIM_LAYOUT_SIM)
            continue;
        const sim_table_cell cell = reader->table->cells.at[c];
        const sim_table_number number = sim_table_scan_number(cell);
        if (!number.valid || !sim_replicate_number(number.value, sim))
            return sim_fail(
                err,
                "sim is \"%.*s\", not a whole number from 1 up; if the column is a mark "
                "and does not number replicates, rename it",
                SHOWN(cell));
    }
    return true;
}

/* Splits the next row, and finds its replicate's number. That is 0 at the end, and 1 if there is no
 * such column. */
static bool peek(sim_reader *reader, uint64_t *sim, bool *new_file, sim_error *err)
{
    *sim = 0;
    return find_row(reader, new_file, err) &&
           (reader->table->cells.size == 0 ||
            (check_width(reader, err) && find_sim(reader, sim, err)) ||
            sim_reader_within(reader, reader->source.at, err));
}

static bool read_coordinate(const sim_table *table, sim_table_cell cell, const char *name,
                            double *value, sim_error *err)
{
    const sim_table_number number = sim_table_scan_number(cell);
    *value = number.value;
    if (!number.valid)
        return sim_fail(err, "%s is \"%.*s\", not a number", name, SHOWN(cell));
    return !number.ambiguous || number.point == table->point ||
           sim_fail(err,
                    "%s is \"%.*s\", in which the %s may mark decimals or thousands; write all "
                    "numbers with a decimal point, and no mark for thousands",
                    name, SHOWN(cell), number.point == ',' ? "comma" : "point");
}

/* The slow path: converts the row last split into the block. */
static bool store(sim_reader *reader, sim_block *block, sim_error *err)
{
    sim_table *table = reader->table;
    const sim_layout *layout = &reader->layout;
    for (size_t c = 0; c < sim_min_size(table->cells.size, layout->target.size); c++) {
        const size_t column = layout->target.at[c];
        const sim_table_cell cell = table->cells.at[c];
        if (column == SIM_LAYOUT_SKIP && c > 0 && cell.size > 0)
            return sim_fail(err, "column %zu holds \"%.*s\", but has no name", c + 1, SHOWN(cell));
        if (column >= block->width)
            continue;
        double *value = &block->column[column][block->rows];
        if (!(column < layout->head.dim
                  ? read_coordinate(table, cell, layout->spelt[column], value, err)
                  : read_mark(table, cell, value, &block->labels, err)))
            return false;
    }
    block->rows++;
    return true;
}

/* The name of a coordinate that the row last split lacks, or NULL. */
static const char *missing_coordinate(const sim_reader *reader)
{
    const sim_layout *layout = &reader->layout;
    for (size_t c = 0; c < reader->table->named; c++) {
        const sim_table_cell cell = reader->table->cells.at[c];
        if (layout->target.at[c] < layout->head.dim && sim_spells_missing(cell.text, cell.size))
            return layout->spelt[layout->target.at[c]];
    }
    return NULL;
}

static bool read_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    static const sim_fast_path fast = {read_rows_fast, sim_line_after};
    while (block->rows < limit) {
        const size_t first = block->rows;
        if (reader->layout.head.dim > 0 && !sim_read_fast_rows(reader, &fast, block, limit, err))
            return false;
        reader->table->has_rows |= block->rows > first;
        if (block->rows == limit)
            break;
        uint64_t sim;
        bool new_file = false;
        if (!peek(reader, &sim, &new_file, err))
            return false;
        if (new_file || sim != reader->table->sim) {
            reader->rows = NULL;
            return true;
        }
        const char *lacking = missing_coordinate(reader);
        if (!(lacking ? sim_reader_leave_out(reader, lacking, reader->source.at, 0, err)
                      : store(reader, block, err)))
            return sim_reader_within(reader, reader->source.at, err);
        reader->source.at = reader->table->next;
        reader->table->has_rows = true;
    }
    return true;
}

static bool begin(sim_reader *reader, sim_error *err)
{
    const sim_read_options *options = &reader->options;
    const sim_layout_hints hints = {options->x_column,
                                    options->y_column,
                                    options->dim,
                                    .flat = true,
                                    .may_be_shapes = true,
                                    .coordinates_optional = options->results,
                                    .as_window = options->as_window || options->apart};
    sim_table *table = reader->table = SIM_NEW(sim_table, 1, err);
    if (!table)
        return false;
    table->unguarded = options->unguarded;
    const bool ok = sim_table_begin(table, &reader->source, hints, &reader->layout, err);
    reader->format = table->delimiter == '\t' ? "tsv" : "csv";
    return ok;
}

bool sim_next_rows(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    const bool first = !reader->table;
    if ((first && !begin(reader, err)) || !peek(reader, &reader->table->sim, &(bool){false}, err))
        return false;
    const uint64_t sim = reader->table->sim;
    *found = first || sim > 0; /* a header alone is an empty pattern */
    record->sim = !reader->layout.numbered ? 0 : sim ? sim : 1;
    reader->rows = sim ? read_rows : NULL;
    return sim_record_start_like(record, &reader->layout.head, err) &&
           sim_block_reset(&record->rows, record->columns.size, err);
}

void sim_close_table(sim_reader *reader)
{
    sim_table_free(reader->table);
}
