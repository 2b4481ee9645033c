/* Images and tessellations, whose rows are read at once. */
#include "io/geojson/geojson.h"
#include "io/json_record/readers.h"
#include "io/number/number.h"

static bool read_pixel_row(const sim_reader *reader, sim_json row, double *value, size_t width,
                           sim_error *err)
{
    sim_json item = sim_json_is_array(row) ? sim_json_first(row) : NULL;
    size_t count = 0;
    for (; item && count < width; count++)
        if (sim_json_is_null(item)) {
            value[count] = NAN;
            item = sim_json_next(item);
        } else if (!sim_json_read_number(&item, &value[count])) {
            return sim_reader_fail(reader, item, err, "a pixel must be a number or null");
        }
    return (!item && count == width) ||
           sim_reader_fail(reader, row, err, "each row must have %zu pixels", width);
}

static bool read_json_pixels(sim_reader *reader, sim_image *image, sim_error *err)
{
    const size_t width = image->size[0], height = image->size[1];
    sim_json row;
    for (size_t done = 0; sim_json_take_item(&reader->source, done == 0, &row, err); done++) {
        if (!row != (done == height))
            return sim_reader_fail(reader, reader->source.at, err, "the image must have %zu rows",
                                   height);
        if (!row)
            return sim_finish_json_record(reader, err);
        if (!read_pixel_row(reader, row, image->value + (height - 1 - done) * width, width, err))
            break;
    }
    return false;
}

static bool read_binary_pixels(sim_reader *reader, sim_image *image, sim_error *err)
{
    const size_t width = image->size[0];
    sim_block block = {0};
    bool ok = true;
    for (size_t left = image->size[1] + 1;
         ok && left-- > 0;) { /* a last pass checks for extra rows */
        ok = sim_block_reset(&block, 1, err) && sim_reader_rows(reader, &block, width, err) &&
             (block.rows == (left ? width : 0) ||
              sim_fail(err, "%s: the image must have %zu x %zu pixels", reader->source.name, width,
                       image->size[1]));
        for (size_t i = 0; ok && i < block.rows; i++) {
            const double value = block.column[0][i];
            image->value[(left - 1) * width + i] = isfinite(value) ? value : (double)NAN;
        }
    }
    sim_block_free(&block);
    return ok;
}

bool sim_read_pixels(sim_reader *reader, sim_image *image, sim_error *err)
{
    return (reader->rows == sim_rows_bin ? read_binary_pixels : read_json_pixels)(reader, image,
                                                                                  err);
}

/* `text` is room for the geometry, with the padding that the scanner of numbers needs. */
static bool add_tile(sim_record *record, double cell, sim_buffer *text, sim_error *err)
{
    const sim_label *label = sim_cell_label(cell);
    if (!label || label->kind != SIM_LABEL_JSON || *label->text != '{')
        return sim_fail(err, "its row must start with a GeoJSON Polygon or MultiPolygon");
    text->size = 0;
    sim_buffer_add(text, label->text, label->size);
    sim_buffer_add(text, (const char[SIM_NUMBER_ROOM]){0}, SIM_NUMBER_ROOM);
    sim_json json = text->bytes;
    return sim_buffer_check(text, err) && SIM_PUSH(record->tiles, (sim_shape){0}, err) &&
           sim_geojson_shape(&json, &record->tiles.at[record->tiles.size - 1], err);
}

static bool add_tiles(const sim_reader *reader, const sim_block *block, sim_record *record,
                      sim_error *err)
{
    sim_buffer text = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < block->rows; i++)
        ok = add_tile(record, block->column[0][i], &text, err) ||
             sim_fail_within(err, "%s: tile %zu", reader->source.name, record->rows.rows + i + 1);
    sim_buffer_free(&text);
    const sim_rows properties = {block->column + 1, block->width - 1, 0, block->rows};
    return ok && sim_block_adopt(&record->rows, properties, 0, err);
}

bool sim_read_tiles(sim_reader *reader, sim_record *record, sim_error *err)
{
    const sim_strings *names = &reader->layout.head.columns;
    bool ok = (names->size > 0 && strcmp(names->at[0], "geometry") == 0) ||
              sim_fail(err, "%s: a tessellation's first column must be \"geometry\"",
                       reader->source.name);
    for (size_t c = 1; ok && c < names->size; c++)
        ok = sim_record_add_column(record, names->at[c], err);
    ok = ok && sim_block_reset(&record->rows, record->columns.size, err);
    sim_block block = {0};
    while (ok && sim_reader_has_rows(reader))
        ok = sim_block_reset(&block, names->size, err) &&
             sim_reader_rows(reader, &block, SIM_BLOCK_ROWS, err) &&
             add_tiles(reader, &block, record, err);
    sim_block_free(&block);
    return ok && (sim_reader_repair_tiles(reader, record, err) ||
                  sim_fail_within(err, "%s", reader->source.name));
}
