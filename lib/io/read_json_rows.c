/* The rows of a JSON record. */
#include "io/mark.h"
#include "io/number.h"
#include "io/readers.h"

/* A row of coordinates alone, spelt as we write it and wholly in the buffer. */
static bool quick_row(sim_reader *reader, sim_block *block)
{
    const char *at = reader->source.at;
    if ((!reader->fresh && *at++ != ',') || *at != '[')
        return false;
    for (size_t c = 0; c < block->width; c++) {
        double *value = &block->column[reader->layout.target.at[c]][block->rows];
        at = sim_scan_number(at + 1, '.', value);
        if (!at || *at != (c + 1 < block->width ? ',' : ']') || isinf(*value))
            return false;
    }
    reader->source.at = at + 1;
    return true;
}

static bool store(const sim_reader *reader, sim_json row, sim_block *block, sim_error *err)
{
    const sim_record *head = &reader->layout.head;
    if (!sim_json_is_array(row))
        return sim_reader_fail(reader, row, err, "each row of \"data\" must be an array");
    sim_json item = sim_json_first(row);
    size_t c = 0;
    for (; item && c < block->width; c++, item = sim_json_next(item)) {
        const size_t column = reader->layout.target.at[c];
        double *cell = &block->column[column][block->rows];
        if (column >= head->dim && !sim_mark_from_json(cell, item, &block->labels, err))
            return false;
        if (column < head->dim && !sim_json_number(item, cell))
            return sim_reader_fail(
                reader, item, err, "%s is %.*s, not a number", head->columns.at[column],
                (int)sim_min_size((size_t)(sim_json_end(item) - item), 40), item);
    }
    return (!item && c == block->width) ||
           sim_reader_fail(reader, row, err, "a row has %s values than the %zu columns",
                           item ? "more" : "fewer", block->width);
}

/* Reads any row, or else the bracket that ends them. */
static bool any_row(sim_reader *reader, sim_block *block, bool *ended, sim_error *err)
{
    sim_source *source = &reader->source;
    size_t offset = 0, start = 0;
    char mark = ',';
    if (!sim_source_skip_space(source, &offset, err) ||
        ((!reader->fresh || source->at[offset] == ']') &&
         !sim_json_expect(source, &offset, ",]", &mark, err)))
        return false;
    *ended = mark == ']';
    if (!*ended && !(sim_json_check(source, &offset, &start, err) &&
                     store(reader, source->at + start, block, err)))
        return false;
    source->at += offset;
    return true;
}

bool sim_rows_json(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    const bool unmarked = block->width > 0 && block->width == reader->layout.head.dim;
    for (; block->rows < limit; block->rows++, reader->fresh = false) {
        bool ended = false;
        if (!(unmarked && quick_row(reader, block)) && !any_row(reader, block, &ended, err))
            return false;
        if (ended)
            return sim_finish_json_record(reader, err);
    }
    return true;
}
