/* CSV and TSV: one header, then the rows of every record. */
#include "io/layout.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "io/text/decode.h"
#include "io/writers.h"

/* Quotes keep apart what a reader would otherwise trim or split, or take for a missing value or for
 * a number with a decimal comma. */
static bool needs_quotes(const char *text, size_t size, char delimiter)
{
    const char special[] = {delimiter, '"', '\n', '\r', '\0'};
    return size == 0 || strcspn(text, special) < size || strchr(" \t", *text) ||
           strchr(" \t", text[size - 1]) || sim_spells_missing(text, size) ||
           (delimiter != ',' && strchr(text, ',') && strspn(text, "0123456789,+-eE") == size);
}

static void put_text(sim_buffer *out, const char *text, size_t size, sim_style style, bool reserved)
{
    const bool quoted = needs_quotes(text, size, style.format->delimiter);
    const char *end = text + size;
    sim_buffer_add(out, "\"", quoted);
    sim_buffer_add(out, "'", reserved || (!style.unguarded && sim_needs_guard(text, size)));
    for (const char *quote; quoted && (quote = memchr(text, '"', (size_t)(end - text)));
         text = quote + 1) {
        sim_put_utf8(out, text, (size_t)(quote - text));
        sim_buffer_put(out, "\"\"");
    }
    sim_put_utf8(out, text, (size_t)(end - text));
    sim_buffer_add(out, "\"", quoted);
}

static void put_key_headings(sim_buffer *out, const sim_record *record, sim_style style)
{
    sim_arena arena = {0};
    sim_error ignored;
    for (size_t k = 0; k < record->keys.size && !out->failed; k++) {
        const char *name = sim_key_heading(record, k, &arena, &ignored);
        out->failed = !name;
        if (k > 0 || record->sim)
            sim_buffer_char(out, style.format->delimiter);
        if (name)
            put_text(out, name, strlen(name), style, sim_name_is_reserved(name));
    }
    sim_arena_free(&arena);
}

static void put_header(sim_chunk *chunk, const sim_record *record, sim_buffer *out)
{
    const bool marks = record->sim || record->type != SIM_TABLE; /* results may number themselves */
    sim_buffer_put(out, record->sim ? "sim" : "");
    if (record->keys.size > 0)
        put_key_headings(out, record, chunk->style);
    for (size_t c = 0; c < record->columns.size; c++) {
        const char *name = record->columns.at[c];
        if (c > 0 || record->sim || record->keys.size > 0)
            sim_buffer_char(out, chunk->style.format->delimiter);
        put_text(out, name, strlen(name), chunk->style, marks && sim_name_is_reserved(name));
    }
    sim_buffer_char(out, '\n');
}

/* A cell with all its digits. */
static void put_cell(sim_buffer *out, double cell, sim_style style)
{
    const sim_label *label = sim_cell_label(cell);
    if (isfinite(cell))
        sim_buffer_number(out, cell);
    else if (!label)
        sim_buffer_put(out, isnan(cell) ? "NA" : cell > 0 ? "Inf" : "-Inf");
    else if (label->kind == SIM_LABEL_MISSING)
        sim_buffer_add(out, label->text, label->size);
    else
        put_text(out, label->text, label->size, style, false);
}

static void put_nonfinite(sim_chunk *chunk, double cell)
{
    put_cell(&chunk->text, cell, chunk->style);
}

/* Every row starts with the replicate's number and the keys, so they are formatted only once. */
static void put_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    const char delimiter = chunk->style.format->delimiter;
    sim_buffer *prefix = &chunk->row_prefix;
    prefix->size = 0;
    if (record->sim) {
        sim_buffer_number(prefix, (double)record->sim);
        sim_buffer_char(prefix, delimiter);
    }
    for (size_t k = 0; k < record->keys.size; k++) {
        put_cell(prefix, record->keys.at[k].cell, chunk->style);
        sim_buffer_char(prefix, delimiter);
    }
    const char *before = sim_buffer_string(prefix);
    chunk->text.failed |= prefix->failed;
    if (!prefix->failed)
        sim_put_rows(
            chunk, rows,
            &(sim_row_syntax){before, prefix->size, delimiter, '\n', put_nonfinite, record->dim});
}

const sim_format sim_csv_format = {
    .name = "csv",
    .extensions = ".csv.",
    .types = SIM_ALL_TYPES,
    .delimiter = ',',
    .preamble = put_header,
    .rows = put_rows,
};

const sim_format sim_tsv_format = {
    .name = "tsv",
    .extensions = ".tsv.tab.",
    .types = SIM_ALL_TYPES,
    .delimiter = '\t',
    .preamble = put_header,
    .rows = put_rows,
};
