/* Writes a record as one JSON object on a line, with the rows last so that they can stream. */
#include "core/version.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "io/readers.h"
#include "io/writers.h"

#define EMPTY_SET "{\"type\":\"MultiPolygon\",\"coordinates\":[]}"

static void put_facts(sim_buffer *out, const sim_record *record)
{
    for (size_t i = 0; i < record->facts.size; i++) {
        const sim_fact fact = record->facts.at[i];
        sim_buffer_char(out, ',');
        sim_put_json_string(out, fact.name, strlen(fact.name));
        sim_buffer_printf(out, ":%s", fact.json);
    }
}

static void put_keys(sim_buffer *out, const sim_record *record)
{
    for (size_t k = 0; k < record->keys.size; k++) {
        const sim_record_key key = record->keys.at[k];
        sim_buffer_put(out, k ? "," : ",\"keys\":{");
        sim_put_json_string(out, key.name, strlen(key.name));
        sim_buffer_char(out, ':');
        sim_put_json_cell(out, key.cell, 0);
    }
    if (record->keys.size > 0)
        sim_buffer_char(out, '}');
}

void sim_put_json_head(sim_chunk *chunk, const sim_record *record)
{
    sim_buffer *out = &chunk->text;
    sim_buffer_put(out, "{\"pointsim\":");
    sim_buffer_number(out, SIM_FORMAT_VERSION);
    sim_buffer_put(out, ",\"type\":\"");
    sim_buffer_put(out, sim_record_type_name(record->type));
    sim_buffer_put(out, record->sim ? "\",\"sim\":" : "\"");
    if (record->sim)
        sim_buffer_number(out, (double)record->sim);
    put_keys(out, record);
    sim_buffer_put(out, ",\"window\":");
    sim_put_record_window(chunk, record->window, record->type == SIM_WINDOW ? EMPTY_SET : "null");
    if (record->crs)
        sim_buffer_printf(out, ",\"crs\":%s", record->crs);
    sim_put_json_strings(out, ",\"version\":\"" SIM_RELEASE "\",\"history\":", &record->history);
    put_facts(out, record);
    if (record->type == SIM_IMAGE) {
        sim_buffer_char(out, ',');
        sim_put_json_frame(out, record->image);
    } else if (record->type != SIM_WINDOW) {
        sim_put_json_strings(out, ",\"columns\":", &record->columns);
    }
}

static void open_record(sim_chunk *chunk, const sim_record *record)
{
    sim_put_json_head(chunk, record);
    sim_buffer_put(&chunk->text, record->type == SIM_WINDOW ? "" : ",\"data\":[");
}

static void put_nonfinite(sim_chunk *chunk, double cell)
{
    sim_put_json_cell(&chunk->text, cell, 0);
}

static void put_pixels(sim_chunk *chunk, sim_image *image, sim_rows pixels)
{
    sim_buffer *out = &chunk->text;
    while (pixels.count > 0) {
        double *values;
        const sim_rows run = sim_pixel_run(image, pixels, &values);
        sim_buffer_put(out, run.first == 0 ? ",[" : ",");
        sim_put_rows(chunk, run, &(sim_row_syntax){"", 0, ',', ',', put_nonfinite});
        out->size -= !out->failed;
        sim_buffer_put(out, run.first + run.count == image->size[0] ? "]" : "");
        pixels = sim_rows_slice(pixels, run.count, SIZE_MAX);
    }
}

static void put_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    if (record->type == SIM_IMAGE)
        put_pixels(chunk, record->image, rows);
    else
        sim_put_rows(chunk, rows, &(sim_row_syntax){",[", 2, ',', ']', put_nonfinite, record->dim});
}

static void close_record(sim_chunk *chunk, const sim_record *record)
{
    sim_buffer_put(&chunk->text, record->type == SIM_WINDOW ? "}\n" : "]}\n");
}

const sim_format sim_json_format = {
    .name = "json",
    .extensions = ".json.jsonl.ndjson.",
    .types = SIM_ALL_TYPES,
    .separator = 1,
    .open = open_record,
    .rows = put_rows,
    .close = close_record,
};
