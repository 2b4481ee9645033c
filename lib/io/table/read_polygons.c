/* Geometry in a table: in each row a window's vertex or pixel, or a tile or point as WKT. */
#include "geom/polygon/overlay.h"
#include "io/number/number.h"
#include "io/pixel_table.h"
#include "io/readers.h"

/* Whether the column numbers rings. If it changes too often, it numbers vertices or holds
 * heights; a column that has no name must keep each value for three rows on average. */
static bool numbers_rings(const double *id, size_t count, bool named)
{
    size_t runs = 1;
    for (size_t i = 1; i < count; i++)
        runs += !sim_cell_same(id[i], id[i - 1]);
    return named ? runs < count : 3 * runs <= count;
}

/* Sets starts[i] where any column that tells rings apart changes. L1 to L3 are sf's, and V3 is the
 * third of a table with no header. */
static void find_starts(const sim_record *table, bool *starts)
{
    static const char *const names[] = {
        "id",   "ring ringid", "part partid", "piece", "group", "subgroup",
        "hole", "l1",          "l2",          "l3",    "v3",    "polygon polygonid poly polyid"};
    for (size_t n = 0; n < SIM_COUNT(names); n++) {
        const size_t column = sim_find_column(&table->columns, names[n]);
        const double *id = column == SIZE_MAX ? NULL : table->rows.column[column];
        if (id && numbers_rings(id, table->rows.rows, strcmp(names[n], "v3") != 0))
            for (size_t i = 1; i < table->rows.rows; i++)
                starts[i] |= !sim_cell_same(id[i], id[i - 1]);
    }
}

static sim_point vertex(const sim_record *table, size_t row)
{
    return (sim_point){table->rows.column[0][row], table->rows.column[1][row]};
}

/* With no column to tell rings apart, a ring ends when it is back at its start, provided that
 * the rest of the table is closed rings too. */
static void find_closures(const sim_record *table, bool *starts)
{
    const size_t count = table->rows.rows;
    size_t first = 0;
    for (size_t i = 1; i < count; i++)
        if (i >= first + 3 && sim_point_equal(vertex(table, i), vertex(table, first)) &&
            (i + 1 == count || !sim_point_equal(vertex(table, i), vertex(table, i + 1))))
            starts[first = i + 1] = true;
    if (first < count)
        memset(starts, false, count);
}

static bool trace_rings(const sim_record *table, sim_shape *shape, sim_error *err)
{
    const size_t count = table->rows.rows;
    bool *starts = SIM_NEW(bool, count + 1, err), ok = starts;
    if (ok)
        find_starts(table, starts);
    if (ok && !memchr(starts, true, count))
        find_closures(table, starts);
    for (size_t i = 0; ok && i < count; i++)
        ok = (!starts[i] || sim_shape_close(shape, false, err)) &&
             sim_shape_vertex(shape, vertex(table, i).x, vertex(table, i).y, err);
    free(starts);
    return ok && sim_shape_close(shape, false, err);
}

static bool edges_cross(const sim_point *p, const sim_point *q)
{
    return sim_orientation(p[0], p[1], q[0]) * sim_orientation(p[0], p[1], q[1]) < 0 &&
           sim_orientation(q[0], q[1], p[0]) * sim_orientation(q[0], q[1], p[1]) < 0;
}

/* Whether the rows are a point pattern that was given as a window by mistake. Joined in order,
 * such points cross their own path so often that repairing it would take quadratic time. The
 * first few edges show it. */
static bool looks_like_scatter(const sim_record *table)
{
    enum { EDGES = 100 };
    const size_t count = sim_min_size(table->rows.rows, EDGES + 1);
    sim_point path[EDGES + 1];
    size_t crossings = 0;
    for (size_t i = 0; i < count; i++) {
        path[i] = vertex(table, i);
        for (size_t j = 0; j + 2 < i; j++)
            crossings += edges_cross(path + j, path + i - 1);
    }
    return crossings > EDGES;
}

static bool check_rings(const sim_shape *shape, const sim_record *table, sim_error *err)
{
    if (table->type != SIM_POINTS)
        return sim_fail(err, "this table is not a list of vertices");
    if (table->sim && sim_find_column(&table->columns, "id") == SIZE_MAX)
        return sim_fail(err, "this table has a column sim, but no id for rings");
    if (shape->vertices.size < 3)
        return sim_fail(err, "a boundary needs three vertices or more");
    return (shape->rings.size > 1 && shape->rings.at[0].size < 20) || !looks_like_scatter(table) ||
           sim_fail(err, "the boundary crosses itself again and again");
}

/* Takes the mask over. Pixels that have numbers stay an image, as they would in any other format,
 * unless a column `inside` picks among them. */
static bool take_pixels(const sim_reader *reader, const sim_record *table, sim_image *mask,
                        sim_record *record, sim_error *err)
{
    sim_note(err, "%s lists a grid, so the window is its pixels, of %zu x %zu in all",
             reader->source.name, mask->size[0], mask->size[1]);
    if (sim_record_column(table, "value") != SIZE_MAX &&
        sim_record_column(table, "inside") == SIZE_MAX &&
        (record->image = sim_image_of_table(table, &(sim_error){0})))
        record->type = SIM_IMAGE;
    else
        record->window = sim_window_mask(mask, err);
    free(mask);
    return record->image || record->window || sim_fail_within(err, "%s", reader->source.name);
}

static bool make_window(const sim_reader *reader, const sim_record *table, sim_record *record,
                        sim_error *err)
{
    sim_image *mask = NULL;
    if (table->type == SIM_POINTS && !sim_mask_of_table(table, &mask, err))
        return false;
    if (mask)
        return take_pixels(reader, table, mask, record, err);
    sim_shape shape = {0};
    if ((table->type != SIM_POINTS || trace_rings(table, &shape, err)) &&
        check_rings(&shape, table, err) && sim_shape_nest(&shape, err))
        record->window = sim_window_polygon(&shape, reader->options.repair, err);
    sim_shape_free(&shape);
    return record->window ||
           sim_fail(err,
                    "%s: %s. If it holds points and not a boundary, use `like` or `window` bbox",
                    reader->source.name, err->message);
}

/* Copies a cell's WKT to `text`, with the NULs after it that the scanner needs, and sets `end`. A
 * missing cell gives no text. */
static bool copy_wkt(double cell, sim_buffer *text, const char **end, sim_error *err)
{
    const sim_label *label = sim_cell_label(cell);
    if (!label && !isnan(cell))
        return sim_fail(err, "the geometry is a number, not WKT");
    const size_t size = !label || sim_cell_missing(cell) ? 0 : label->size;
    text->size = 0;
    sim_buffer_add(text, size ? label->text : "", size);
    sim_buffer_add(text, (const char[SIM_NUMBER_ROOM]){0}, SIM_NUMBER_ROOM);
    if (!sim_buffer_check(text, err))
        return false;
    *end = text->bytes + size;
    return true;
}

static bool read_tile(double cell, sim_shape *tile, sim_record *record, sim_buffer *text,
                      sim_error *err)
{
    const char *end;
    return copy_wkt(cell, text, &end, err) &&
           sim_scan_wkt(&(const char *){text->bytes}, end, tile, record, err);
}

static bool read_tiles(const sim_record *table, sim_record *record, sim_error *err)
{
    sim_buffer text = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < table->rows.rows; i++)
        ok = SIM_PUSH(record->tiles, (sim_shape){0}, err) &&
             (read_tile(table->rows.column[0][i], &record->tiles.at[i], record, &text, err) ||
              sim_fail_within(err, "row %zu", i + 1));
    sim_buffer_free(&text);
    return ok;
}

/* The tiles' properties are the columns after the first. */
static bool copy_properties(const sim_record *table, sim_record *record, sim_error *err)
{
    const sim_rows rows = {table->rows.column + 1, table->rows.width - 1, 0, table->rows.rows};
    bool ok = true;
    for (size_t c = 1; ok && c < table->columns.size; c++)
        ok = sim_record_add_column(record, table->columns.at[c], err);
    return ok && sim_block_reset(&record->rows, rows.width, err) &&
           sim_block_adopt(&record->rows, rows, 0, err);
}

static bool make_tessellation(const sim_reader *reader, const sim_record *table, sim_record *record,
                              sim_error *err)
{
    return (read_tiles(table, record, err) && copy_properties(table, record, err) &&
            sim_reader_repair_tiles(reader, record, err)) ||
           sim_fail_within(err, "%s", reader->source.name);
}

/* Whether the first geometry that is not missing is a point. Rows that all lack one count as
 * points, so that they are left out. */
static bool holds_points(const sim_record *table)
{
    size_t i = 0;
    while (i < table->rows.rows && sim_cell_missing(table->rows.column[0][i]))
        i++;
    if (i == table->rows.rows)
        return i > 0;
    const sim_label *label = sim_cell_label(table->rows.column[0][i]);
    return label && sim_looks_like_wkt_point(label->text);
}

/* Fills `places` with x, y and the height of each row's point. Sets `heights` if any has one. */
static bool read_places(const sim_record *table, sim_record *points, sim_block *places,
                        bool *heights, sim_error *err)
{
    sim_buffer text = {0};
    bool ok = sim_block_reset(places, 3, err);
    for (size_t i = 0; ok && i < table->rows.rows; i++) {
        double xyz[3] = {NAN, NAN, NAN};
        const char *end;
        ok = (copy_wkt(table->rows.column[0][i], &text, &end, err) &&
              (end == text.bytes || sim_scan_wkt_point(text.bytes, end, xyz, points, err)) &&
              sim_block_push(places, xyz, err)) ||
             sim_fail_within(err, "row %zu", i + 1);
        *heights |= !isnan(xyz[2]);
    }
    sim_buffer_free(&text);
    return ok;
}

/* Gives `points` the rows that have a place: `width` columns of that, and then the marks. */
static bool place_rows(sim_reader *reader, const sim_record *table, const sim_block *places,
                       size_t width, sim_record *points, sim_error *err)
{
    sim_block *rows = &points->rows;
    bool ok = sim_block_reset(rows, points->columns.size, err) &&
              sim_block_reserve(rows, places->rows, err);
    for (size_t i = 0; ok && i < places->rows; i++) {
        if (isnan(places->column[points->dim - 1][i])) {
            ok = sim_reader_leave_out(reader, table->columns.at[0], NULL, i, err);
            continue;
        }
        for (size_t c = 0; ok && c < rows->width; c++) {
            double *cell = &rows->column[c][rows->rows];
            *cell = c < width ? places->column[c][i] : table->rows.column[c - width + 1][i];
            ok = sim_cell_keep(cell, &rows->labels, err);
        }
        rows->rows++;
    }
    return ok;
}

/* Replaces a table whose first column is WKT with its points. A height is a coordinate if the
 * window has three dimensions, and otherwise the mark z, unless there is one. */
static bool take_points(sim_reader *reader, sim_record *table, sim_error *err)
{
    sim_record points = {.sim = table->sim};
    sim_block places = {0};
    const bool solid = reader->options.dim > 2;
    bool heights = false;
    bool ok = read_places(table, &points, &places, &heights, err) &&
              (!solid || heights || sim_fail(err, "the points have no z")) &&
              sim_record_start(&points, SIM_POINTS, 2 + (size_t)solid, NULL, err) &&
              (solid || !heights || sim_record_column(table, "z") != SIZE_MAX ||
               sim_record_add_column(&points, "z", err));
    const size_t width = points.columns.size;
    for (size_t c = 1; ok && c < table->columns.size; c++)
        ok = sim_record_add_column(&points, table->columns.at[c], err);
    ok = ok && place_rows(reader, table, &places, width, &points, err);
    sim_block_free(&places);
    sim_record_free(table);
    *table = points;
    return ok || sim_fail_within(err, "%s", reader->source.name);
}

bool sim_next_table(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    if (!sim_next_rows(reader, record, found, err))
        return false;
    if (!*found || !(reader->layout.shapes || reader->options.as_window))
        return true;
    if (!sim_reader_rows(reader, &record->rows, SIZE_MAX, err))
        return false;
    const bool points = reader->layout.shapes && holds_points(record);
    if (points && !take_points(reader, record, err))
        return false;
    if (points && !reader->options.as_window)
        return true;
    const bool tiles = reader->layout.shapes && !points;
    sim_record table = *record;
    *record = (sim_record){tiles ? SIM_TESSELLATION : SIM_WINDOW, table.sim};
    const bool ok = (tiles ? make_tessellation : make_window)(reader, &table, record, err);
    sim_record_free(&table);
    return ok;
}
