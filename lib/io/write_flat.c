/* The flat view of a record: its tiles, pixels or vertices as plain rows. */
#include "io/number/number.h"
#include "io/writers.h"

sim_rows sim_pixel_run(sim_image *image, sim_rows pixels, double **values)
{
    const size_t width = image->size[0], column = pixels.first % width;
    *values = image->value + (image->size[1] - 1 - pixels.first / width) * width;
    return (sim_rows){values, 1, column, sim_min_size(pixels.count, width - column)};
}

static void put_wkt(sim_buffer *out, const sim_shape *shape)
{
    const size_t count = shape->rings.size;
    const bool many = count > 0 && sim_shape_part_end(shape, 0) < count;
    sim_buffer_put(out, many ? "MULTIPOLYGON ((" : count ? "POLYGON (" : "POLYGON EMPTY");
    for (size_t r = 0; r < count; r++) {
        const sim_ring ring = shape->rings.at[r];
        sim_buffer_put(out, r == 0 ? "(" : ring.hole ? ",(" : "),((");
        for (size_t i = 0; i <= ring.size; i++) {
            const sim_point v = shape->vertices.at[ring.first + (i < ring.size ? i : 0)];
            sim_buffer_number(out, v.x);
            sim_buffer_char(out, ' ');
            sim_buffer_number(out, v.y);
            sim_buffer_char(out, i < ring.size ? ',' : ')');
        }
    }
    sim_buffer_put(out, many ? "))" : count ? ")" : "");
}

/* `tiles` has a shape for each of the rows, which hold the properties. */
static bool tile_rows(sim_chunk *chunk, const sim_shape *tiles, sim_rows rows, sim_error *err)
{
    sim_block *flat = &chunk->flat_rows;
    const bool wkt = chunk->style.format->delimiter;
    const sim_path path = sim_cpu_path();
    sim_buffer text = {0};
    bool ok = sim_block_reserve(flat, rows.count, err);
    for (size_t i = 0; ok && i < rows.count; i++, flat->rows++) {
        const sim_shape *ahead = &tiles[sim_min_size(i + 8, rows.count - 1)];
        __builtin_prefetch(ahead->vertices.at); /* tiles lie scattered in memory */
        __builtin_prefetch(ahead->rings.at);
        text.size = 0;
        if (wkt)
            put_wkt(&text, &tiles[i]);
        else
            sim_put_json_shape(&text, &tiles[i], path);
        ok = sim_buffer_check(&text, err) &&
             sim_cell_new(&flat->column[0][i], wkt ? SIM_LABEL_TEXT : SIM_LABEL_JSON, text.bytes,
                          text.size, NAN, &flat->labels, err);
        for (size_t c = 0; c < rows.width && c + 1 < flat->width; c++)
            flat->column[c + 1][i] = sim_rows_column(rows, c)[i];
    }
    sim_buffer_free(&text);
    return ok;
}

static bool pixel_rows(sim_block *flat, const sim_image *image, sim_rows pixels, sim_error *err)
{
    if (!sim_block_reserve(flat, pixels.count, err))
        return false;
    for (size_t i = pixels.first; flat->rows < pixels.count; i++, flat->rows++) {
        const size_t column = i % image->size[0], row = image->size[1] - 1 - i / image->size[0];
        flat->column[0][flat->rows] = sim_image_coordinate(image, 0, (double)column + 0.5);
        flat->column[1][flat->rows] = sim_image_coordinate(image, 1, (double)row + 0.5);
        flat->column[2][flat->rows] = image->value[row * image->size[0] + column];
    }
    return true;
}

static bool vertex_rows(sim_block *flat, const sim_shape *shape, sim_error *err)
{
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[r].first;
        for (size_t i = 0; i < shape->rings.at[r].size; i++)
            if (!sim_block_push(flat, (const double[]){v[i].x, v[i].y, (double)r + 1}, err))
                return false;
    }
    return true;
}

static bool window_rows(sim_chunk *chunk, const sim_window *window, sim_error *err)
{
    const sim_format *format = chunk->style.format;
    if (window->dim != 2)
        return sim_misuse(err,
                          "the format %s cannot hold a window of %zu dimensions; use `format` json",
                          format->name, window->dim);
    if (window->kind == SIM_DISC)
        sim_note(err, "%s has no discs, so this one is written as a polygon", format->name);
    sim_shape outline = {0};
    const bool ok = sim_window_outline(window, &outline, err) &&
                    (format->delimiter ? vertex_rows(&chunk->flat_rows, &outline, err)
                                       : tile_rows(chunk, &outline, (sim_rows){.count = 1}, err));
    sim_shape_free(&outline);
    return ok;
}

static bool is_flattened(const sim_format *format, sim_record_type type)
{
    return type == SIM_TESSELLATION ||
           (format->preamble && (type == SIM_IMAGE || type == SIM_WINDOW));
}

bool sim_flat_head(sim_chunk *chunk, const sim_record *record, sim_record *view, sim_error *err)
{
    const sim_format *format = chunk->style.format;
    sim_strings *names = &chunk->flat_columns;
    *view = *record;
    if (!is_flattened(format, record->type))
        return true;
    if (!SIM_RESERVE(*names, record->columns.size + 3, err))
        return false;
    names->size = 0;
    view->dim = format->delimiter && record->type != SIM_TESSELLATION ? 2 : 0;
    if (view->dim > 0) {
        names->at[names->size++] = "x";
        names->at[names->size++] = "y";
        names->at[names->size++] = record->type == SIM_IMAGE ? "value" : "id";
    } else {
        names->at[names->size++] = format->delimiter ? "WKT" : "geometry";
    }
    for (size_t c = 0; record->type == SIM_TESSELLATION && c < record->columns.size; c++)
        names->at[names->size++] = record->columns.at[c];
    view->columns = *names;
    return true;
}

bool sim_flat_rows(sim_chunk *chunk, const sim_record *record, sim_rows *rows, sim_error *err)
{
    if (!is_flattened(chunk->style.format, record->type))
        return true;
    sim_block *flat = &chunk->flat_rows;
    const bool ok = sim_block_reset(flat, chunk->flat_columns.size, err) &&
                    (record->type == SIM_IMAGE ? pixel_rows(flat, record->image, *rows, err)
                     : record->type == SIM_WINDOW
                         ? window_rows(chunk, record->window, err)
                         : tile_rows(chunk, record->tiles.at + rows->first, *rows, err));
    *rows = sim_rows_from(flat, 0);
    return ok;
}
