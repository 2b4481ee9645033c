/* The rows of a JSON record. */
#include "io/fast_rows.h"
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

/* The fast path, from the comma before a row. Returns the row's end, or NULL unless it is spelt as
 * we write it, has only simple marks, and is not cut off. */
static const char *read_row_fast(const sim_reader *reader, const char *at, sim_block *block,
                                 sim_error *err)
{
    if (*at++ != ',' || *at != '[')
        return NULL;
    for (size_t c = 0; c < block->width; c++) {
        const size_t column = reader->layout.target.at[c];
        const bool mark = column >= reader->layout.head.dim;
        const sim_json item = at + 1;
        double cell = 0; /* testing it in the block would wait for another thread's cache */
        at = mark ? after_simple_mark(item) : sim_scan_number(item, '.', &cell);
        if (!at || *at != (c + 1 < block->width ? ',' : ']') ||
            (mark ? !sim_mark_from_json(&cell, item, &block->labels, err) : isinf(cell) != 0))
            return NULL;
        block->column[column][block->rows] = cell;
    }
    return at + 1;
}

static const char *read_rows_fast(const sim_reader *reader, sim_row_text text, sim_block *block,
                                  size_t limit, sim_error *err)
{
    for (const char *next; block->rows < limit && text.at < text.stop &&
                           (next = read_row_fast(reader, text.at, block, err));
         text.at = next)
        block->rows++;
    return text.at;
}

static const char *next_row(const char *at, const char *end)
{
    const char *joint = memmem(at, (size_t)(end - at), "],[", 3);
    return joint ? joint + 1 : end;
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
    static const sim_fast_path fast = {read_rows_fast, next_row};
    for (; block->rows < limit; reader->at_first_row = false) {
        if (block->width > 0 && !reader->at_first_row &&
            !sim_read_fast_rows(reader, &fast, block, limit, err))
            return false;
        if (block->rows == limit)
            break;
        sim_json row;
        if (!sim_json_take_item(&reader->source, reader->at_first_row, &row, err))
            return false;
        if (!row)
            return sim_finish_json_record(reader, err);
        if (!store(reader, row, block, err))
            return false;
    }
    return true;
}
