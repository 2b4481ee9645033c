/* The blocks of a binary record. A block may have more rows than the caller wants, so it waits
 * in reader->buffered. */
#include "io/bin/bin.h"
#include "io/mark.h"
#include "io/readers.h"

static bool need(sim_source *source, size_t size, sim_error *err)
{
    return sim_source_need(source, size, err) &&
           (sim_source_size(source) >= size ||
            sim_fail(err, "%s: the binary record is cut off", source->name));
}

static bool damaged(const sim_reader *reader, sim_error *err)
{
    return sim_fail(err, "%s: record %zu has a damaged binary block", reader->source.name,
                    reader->records);
}

/* Copies a block's numbers. Any NaN is made plain, lest its bits pass for a pointer to a label. */
static bool take_doubles(sim_reader *reader, size_t rows, sim_error *err)
{
    const sim_record *head = &reader->layout.head;
    for (size_t c = 0; c < head->columns.size; c++, reader->source.at += rows * sizeof(double)) {
        const size_t column = reader->layout.target.at[c];
        double *value =
            memcpy(reader->buffered.column[column], reader->source.at, rows * sizeof(double));
        size_t nonfinite = 0;
        for (size_t i = 0; i < rows; i++)
            nonfinite += isfinite(value[i]) == 0;
        if (nonfinite > 0 && column < head->dim)
            return sim_fail(err, "%s: in record %zu, a value of %s is not a finite number",
                            reader->source.name, reader->records, head->columns.at[column]);
        for (size_t i = 0; nonfinite > 0 && i < rows; i++)
            value[i] = sim_cell_plain(value[i]);
    }
    reader->buffered.rows = rows;
    return true;
}

typedef struct {
    sim_json text;
    size_t size;
    double cell;
} known_cell;

enum { KNOWN_CELLS = 64 };

/* A column of types repeats a few values, which can then share their labels. */
static bool take_label(double *cell, sim_json item, size_t size, known_cell *recent,
                       sim_arena *labels, sim_error *err)
{
    known_cell *known = &recent[sim_hash(item, size) % KNOWN_CELLS];
    if (!known->text || known->size != size || memcmp(known->text, item, size) != 0) {
        *known = (known_cell){item, size};
        if (!sim_mark_from_json(&known->cell, item, labels, err))
            return false;
    }
    *cell = known->cell;
    return true;
}

/* Replaces the cells of the columns that the block also gives as JSON. */
static bool take_labels(sim_reader *reader, size_t size, sim_error *err)
{
    sim_source *source = &reader->source;
    sim_block *buffered = &reader->buffered;
    size_t end = 0, start;
    if (!sim_json_check(source, &end, &start, err) || end > size)
        return damaged(reader, err);
    known_cell recent[KNOWN_CELLS] = {{0}};
    sim_json cells = NULL;
    for (size_t c = 0; c < buffered->width; c++) {
        cells = c == 0 ? sim_json_first(source->at + start) : sim_json_next(cells);
        const size_t column = reader->layout.target.at[c];
        if (sim_json_is_null(cells) || column < reader->layout.head.dim)
            continue;
        sim_json item = sim_json_first(cells);
        for (size_t i = 0; i < buffered->rows; i++) {
            if (!item)
                return damaged(reader, err);
            const char *after = sim_json_end(item);
            if (!take_label(&buffered->column[column][i], item, (size_t)(after - item), recent,
                            &buffered->labels, err))
                return false;
            item = sim_json_after(after);
        }
    }
    source->at += size;
    return true;
}

static bool read_block(sim_reader *reader, size_t width, sim_error *err)
{
    sim_bin_counts counts;
    reader->delivered = 0;
    if (!sim_block_reset(&reader->buffered, width, err) ||
        !need(&reader->source, sizeof counts, err))
        return false;
    memcpy(&counts, reader->source.at, sizeof counts);
    reader->source.at += sizeof counts;
    if (counts.rows > SIM_MAX_BIN_BLOCK / sizeof(double) / (width ? width : 1) ||
        counts.text_size > SIM_MAX_BIN_BLOCK)
        return damaged(reader, err);
    if (counts.rows == 0)
        reader->rows = NULL;
    return need(&reader->source, counts.rows * width * sizeof(double) + counts.text_size, err) &&
           sim_block_reserve(&reader->buffered, counts.rows, err) &&
           take_doubles(reader, counts.rows, err) &&
           (counts.text_size == 0 || take_labels(reader, counts.text_size, err));
}

bool sim_rows_bin(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    while (reader->rows && block->rows < limit) {
        if (reader->delivered == reader->buffered.rows && !read_block(reader, block->width, err))
            return false;
        const sim_rows rows = sim_rows_slice(sim_rows_from(&reader->buffered, 0), reader->delivered,
                                             limit - block->rows);
        reader->delivered += rows.count;
        if (!sim_block_adopt(block, rows, reader->layout.head.dim, err))
            return false;
    }
    return true;
}
