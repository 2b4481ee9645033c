/* One FeatureCollection for all the records, with a feature a line. */
#include "io/geojson/geojson.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "io/writers.h"

static void put_preamble(sim_chunk *chunk, const sim_record *record, sim_buffer *out)
{
    (void)chunk;
    sim_buffer_printf(out, "{\"type\":\"FeatureCollection\",\"record\":\"%s\"",
                      sim_record_type_name(record->type));
    if (record->crs)
        sim_buffer_printf(out, ",\"crs\":%s", record->crs);
    sim_buffer_put(out, ",\"features\":[");
}

static void put_postscript(const sim_window *shared, sim_buffer *out)
{
    sim_buffer_put(out, shared ? "\n],\"window\":" : "\n]");
    if (shared)
        sim_put_json_window(out, shared);
    sim_buffer_put(out, "}\n");
}

/* How many columns go into the geometry. A position has at most three numbers. */
static size_t geometry_width(const sim_record *record)
{
    return record->type == SIM_POINTS     ? sim_min_size(record->dim, 3)
           : record->type == SIM_SEGMENTS ? 4
                                          : 1;
}

/* Writes a property's name. One that gained an underscore when it was read loses it. A mark
 * named `sim` gains one, so as not to pass for the replicate's number. */
static void put_name(sim_buffer *out, const sim_record *record, const char *name)
{
    const size_t size = strlen(name);
    const bool renamed =
        size > 0 && name[size - 1] == '_' && sim_geojson_reserves(record->type, name, size - 1);
    if (strcmp(name, "sim") == 0)
        sim_buffer_put(out, "\"sim_\"");
    else
        sim_put_json_string(out, name, size - renamed);
    sim_buffer_char(out, ':');
}

static void put_keys(sim_buffer *out, const sim_record *record)
{
    sim_arena arena = {0};
    sim_error ignored;
    for (size_t k = 0; k < record->keys.size && !out->failed; k++) {
        const char *name = sim_key_heading(record, k, &arena, &ignored);
        out->failed = !name;
        sim_buffer_put(out, k > 0 || record->sim ? "," : "");
        if (name)
            put_name(out, record, name);
        sim_put_json_cell(out, record->keys.at[k].cell, 0);
    }
    sim_arena_free(&arena);
}

/* The text that comes before a column's cell, or with `column` past the last, that ends the row. */
static void put_separator(sim_buffer *out, const sim_record *record, size_t column)
{
    const size_t width = geometry_width(record);
    const bool line = record->type == SIM_SEGMENTS, point = record->type == SIM_POINTS;
    if (column == 0) {
        sim_buffer_put(out, ",\n{\"type\":\"Feature\",\"geometry\":");
        sim_buffer_put(out, point  ? "{\"type\":\"Point\",\"coordinates\":["
                            : line ? "{\"type\":\"LineString\",\"coordinates\":[["
                                   : "");
    } else if (column < width) {
        sim_buffer_put(out, line && column == 2 ? "],[" : ",");
    } else if (column == width) {
        sim_buffer_put(out, point ? "]}" : line ? "]]}" : "");
        sim_buffer_put(out, record->sim ? ",\"properties\":{\"sim\":" : ",\"properties\":{");
        if (record->sim)
            sim_buffer_number(out, (double)record->sim);
        put_keys(out, record);
    }
    if (column == record->columns.size) {
        sim_buffer_put(out, "}}");
    } else if (column >= width) {
        sim_buffer_put(out, column > width || record->sim || record->keys.size > 0 ? "," : "");
        put_name(out, record, record->columns.at[column]);
    }
}

/* The text between the cells is the same in every row, so it is formatted once, with a NUL after
 * each piece. */
static void put_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows)
{
    sim_buffer separators = {0}, *out = &chunk->text;
    for (size_t c = 0; c <= rows.width; c++) {
        put_separator(&separators, record, c);
        sim_buffer_char(&separators, '\0');
    }
    out->failed |= separators.failed;
    for (size_t i = 0; i < rows.count && !out->failed; i++) {
        const char *separator = separators.bytes;
        for (size_t c = 0; c <= rows.width; c++) {
            const size_t size = strlen(separator);
            sim_buffer_add(out, separator, size);
            separator += size + 1;
            if (c == rows.width)
                break;
            const double cell = sim_rows_column(rows, c)[i];
            sim_put_json_cell(out, cell, sim_cell_digits(chunk, record, c, cell));
        }
    }
    sim_buffer_free(&separators);
}

const sim_format sim_geojson_format = {
    .name = "geojson",
    .extensions = ".geojson.",
    .types = SIM_ALL_TYPES & ~(SIM_TYPE_BIT(SIM_IMAGE) | SIM_TYPE_BIT(SIM_TABLE)),
    .preamble = put_preamble,
    .postscript = put_postscript,
    .separator = 1,
    .rows = put_rows,
};
