/* The rows of a JSON record. */
#include "io/json_record/readers.h"
#include "io/mark.h"
#include "io/number/number.h"

/* Where a mark ends, if it is a string with no escapes, null, or a number. */
static const char *after_simple_mark(const char *at)
{
    if (*at == '"') {
        for (at++; *at != '"'; at++)
            if ((unsigned char)*at < ' ' || *at == '\\')
                return NULL;
        return at + 1;
    }
    double number;
    return strncmp(at, "null", 4) == 0 ? at + 4 : sim_scan_number(at, '.', &number);
}

/* The fast path. It gives up, consuming nothing, unless the row is spelt as we write it, has
 * only simple marks, and is wholly in the buffer. */
static bool read_row_fast(sim_reader *reader, sim_block *block, sim_error *err)
{
    const char *at = reader->source.at;
    if ((!reader->at_first_row && *at++ != ',') || *at != '[')
        return false;
    for (size_t c = 0; c < block->width; c++) {
        const size_t column = reader->layout.target.at[c];
        const bool mark = column >= reader->layout.head.dim;
        const sim_json item = at + 1;
        double *cell = &block->column[column][block->rows];
        at = mark ? after_simple_mark(item) : sim_scan_number(item, '.', cell);
        if (!at || *at != (c + 1 < block->width ? ',' : ']') ||
            (mark ? !sim_mark_from_json(cell, item, &block->labels, err) : isinf(*cell) != 0))
            return false;
    }
    reader->source.at = at + 1;
    return true;
}

/* The slow path: converts a row that has been checked into the block, or leaves it out. */
static bool store(sim_reader *reader, sim_json row, sim_block *block, sim_error *err)
{
    const sim_record *head = &reader->layout.head;
    if (!sim_json_is_array(row))
        return sim_reader_fail(reader, row, err, "each row of \"data\" must be an array");
    sim_json item = sim_json_first(row);
    const char *lacking = NULL;
    size_t c = 0;
    for (; item && c < block->width; c++, item = sim_json_next(item)) {
        const size_t column = reader->layout.target.at[c];
        double *cell = &block->column[column][block->rows];
        if (column >= head->dim && !sim_mark_from_json(cell, item, &block->labels, err))
            return false;
        if (column < head->dim && sim_json_is_null(item))
            lacking = lacking ? lacking : reader->layout.spelt[column];
        else if (column < head->dim && !sim_json_number(item, cell))
            return sim_reader_fail(
                reader, item, err, "%s is %.*s, not a number", reader->layout.spelt[column],
                (int)sim_min_size((size_t)(sim_json_end(item) - item), 40), item);
    }
    if (item || c < block->width)
        return sim_reader_fail(reader, row, err, "a row has %s values than the %zu columns",
                               item ? "more" : "fewer", block->width);
    block->rows += !lacking;
    return !lacking || sim_reader_leave_out(reader, lacking, row, 0, err) ||
           sim_reader_within(reader, row, err);
}

bool sim_rows_json(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    for (; block->rows < limit; reader->at_first_row = false) {
        sim_json row;
        if (block->width > 0 && read_row_fast(reader, block, err)) {
            block->rows++;
            continue;
        }
        if (!sim_json_take_item(&reader->source, reader->at_first_row, &row, err))
            return false;
        if (!row)
            return sim_finish_json_record(reader, err);
        if (!store(reader, row, block, err))
            return false;
    }
    return true;
}
