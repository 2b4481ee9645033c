/* Writes the binary format, which bin.h describes. */
#include "io/bin/bin.h"
#include "io/mark.h"
#include "io/writers.h"

static void open_record(sim_chunk *chunk, const sim_record *record)
{
    sim_put_json_head(chunk, record);
    sim_buffer_put(&chunk->text, record->type == SIM_WINDOW ? "}\n" : ",\"data\":\"bin\"}\n");
}

static bool has_labels(const sim_record *record, sim_rows rows, size_t column)
{
    for (size_t i = 0; column >= record->dim && i < rows.count; i++)
        if (sim_cell_label(sim_rows_column(rows, column)[i]))
            return true;
    return false;
}

static void put_labels(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    sim_buffer *out = &chunk->text;
    for (size_t c = 0; c < rows.width; c++) {
        const bool labelled = has_labels(record, rows, c);
        sim_buffer_char(out, c ? ',' : '[');
        for (size_t i = 0; labelled && i < rows.count; i++) {
            sim_buffer_char(out, i ? ',' : '[');
            const double cell = sim_rows_column(rows, c)[i];
            sim_put_json_cell(out, cell, sim_cell_digits(chunk, record, c, cell));
        }
        sim_buffer_put(out, labelled ? "]" : "null");
    }
    sim_buffer_char(out, ']');
}

static void put_block(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    sim_buffer *out = &chunk->text;
    sim_bin_counts counts = {.rows = rows.count};
    const size_t start = out->size;
    sim_buffer_add(out, (const char *)&counts, sizeof counts);
    bool labelled = false;
    for (size_t c = 0; c < rows.width; c++) {
        const double *cell = sim_rows_column(rows, c);
        const bool labels = has_labels(record, rows, c);
        labelled |= labels;
        if (!labels && chunk->style.digits == 0) {
            sim_buffer_add(out, (const char *)cell, rows.count * sizeof *cell);
            continue;
        }
        for (size_t i = 0; i < rows.count; i++) {
            const double value =
                sim_as_written(cell[i], sim_cell_digits(chunk, record, c, cell[i]));
            sim_buffer_add(out, (const char *)&value, sizeof value);
        }
    }
    const size_t text = out->size;
    if (labelled)
        put_labels(chunk, record, rows);
    counts.text_size = out->size - text;
    if (!out->failed)
        memcpy(out->bytes + start, &counts, sizeof counts);
}

static void put_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    while (rows.count > 0) {
        double *values;
        const sim_rows block = record->type == SIM_IMAGE
                                   ? sim_pixel_run(record->image, rows, &values)
                                   : sim_rows_slice(rows, 0, SIM_BLOCK_ROWS);
        put_block(chunk, record, block);
        rows = sim_rows_slice(rows, block.count, SIZE_MAX);
    }
}

static void close_record(sim_chunk *chunk, const sim_record *record)
{
    if (record->type != SIM_WINDOW)
        sim_buffer_add(&chunk->text, (const char *)&(sim_bin_counts){0}, sizeof(sim_bin_counts));
}

const sim_format sim_bin_format = {
    .name = "bin",
    .blocks = true,
    .extensions = ".bin.",
    .types = SIM_ALL_TYPES,
    .open = open_record,
    .rows = put_rows,
    .close = close_record,
};
