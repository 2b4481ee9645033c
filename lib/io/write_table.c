/* CSV and TSV: one header, then the rows of every record. */
#include "io/number.h"
#include "io/writers.h"

/* Quotes keep apart what a reader would otherwise trim, split or take for a missing value. */
static void put_text(sim_buffer *out, const char *text, size_t size, char delimiter)
{
    const char special[] = {delimiter, '"', '\n', '\r', '\0'};
    if (size > 0 && strcspn(text, special) == size && *text != ' ' && text[size - 1] != ' ' &&
        strcmp(text, "NA") != 0) {
        sim_buffer_add(out, text, size);
        return;
    }
    sim_buffer_char(out, '"');
    for (size_t i = 0; i < size; i++)
        sim_buffer_add(out, text[i] == '"' ? "\"\"" : text + i, text[i] == '"' ? 2 : 1);
    sim_buffer_char(out, '"');
}

static void put_header(sim_chunk *chunk, const sim_record *record, sim_buffer *out)
{
    const char delimiter = chunk->style.format->delimiter;
    sim_buffer_put(out, record->sim ? "sim" : "");
    for (size_t c = 0; c < record->columns.size; c++) {
        if (c > 0 || record->sim)
            sim_buffer_char(out, delimiter);
        put_text(out, record->columns.at[c], strlen(record->columns.at[c]), delimiter);
    }
    sim_buffer_char(out, '\n');
}

static void odd_cell(sim_chunk *chunk, double cell)
{
    const sim_label *label = sim_cell_label(cell);
    if (!label)
        sim_buffer_put(&chunk->text, isnan(cell) ? "NA" : cell > 0 ? "Inf" : "-Inf");
    else if (label->kind == SIM_LABEL_MISSING)
        sim_buffer_add(&chunk->text, label->text, label->size);
    else
        put_text(&chunk->text, label->text, label->size, chunk->style.format->delimiter);
}

static void put_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    const char delimiter = chunk->style.format->delimiter;
    char sim[SIM_NUMBER_ROOM] = "";
    if (record->sim)
        memcpy(sim_print_shortest(sim, (double)record->sim), (const char[]){delimiter, '\0'}, 2);
    sim_put_rows(chunk, rows, &(sim_row_syntax){sim, delimiter, '\n', odd_cell});
}

const sim_format sim_csv_format = {
    .name = "csv",
    .extensions = ".csv.",
    .types = SIM_ROW_TYPES,
    .delimiter = ',',
    .preamble = put_header,
    .rows = put_rows,
};

const sim_format sim_tsv_format = {
    .name = "tsv",
    .extensions = ".tsv.tab.",
    .types = SIM_ROW_TYPES,
    .delimiter = '\t',
    .preamble = put_header,
    .rows = put_rows,
};
