/* Panels in the plane: points, segments, tiles, images and windows. */
#include "plot/figure.h"

#define PALE ((sim_colour){0xe8eef4})

static void include(sim_panel *panel, const double *lo, const double *hi)
{
    for (int axis = 0; axis < 2; axis++) {
        sim_scale_include(&panel->axis[axis], lo[axis]);
        sim_scale_include(&panel->axis[axis], hi[axis]);
    }
}

static const sim_image *image_of(const sim_figure *figure, const sim_record *record)
{
    return record->image ? record->image : figure->options->backdrop;
}

static void find_bounds(sim_panel *panel, const sim_image *image)
{
    const sim_record *record = panel->records;
    for (size_t i = 0; panel->exhibit->radii && i < record->rows.rows; i++) {
        const double x = record->rows.column[0][i], y = record->rows.column[1][i];
        const double radius = panel->exhibit->radii[i];
        include(panel, (double[]){x - radius, y - radius}, (double[]){x + radius, y + radius});
    }
    if (record->window) {
        include(panel, record->window->lo, record->window->hi);
        return;
    }
    if (image)
        include(panel, image->lo, image->hi);
    for (size_t i = 0; i < record->tiles.size; i++) {
        double lo[2], hi[2];
        sim_shape_bounds(&record->tiles.at[i], lo, hi);
        include(panel, lo, hi);
    }
    for (size_t c = 0; c < (record->type == SIM_POINTS ? 2 : record->dim); c++)
        for (size_t i = 0; i < record->rows.rows; i++)
            sim_scale_include(&panel->axis[c % 2], record->rows.column[c][i]);
}

/* The same margin all round keeps the aspect true, and gives a row of points some height. */
static void add_margin(sim_panel *panel)
{
    sim_scale *axis = panel->axis;
    if (!(axis[0].lo < axis[0].hi || axis[1].lo < axis[1].hi)) {
        sim_scale_widen(&axis[0]);
        sim_scale_widen(&axis[1]);
    }
    const double margin =
        sim_max(axis[0].hi / 50 - axis[0].lo / 50, axis[1].hi / 50 - axis[1].lo / 50);
    for (int i = 0; i < 2; i++) {
        sim_scale_include(&axis[i], axis[i].lo - margin);
        sim_scale_include(&axis[i], axis[i].hi + margin);
        sim_scale_widen(&axis[i]);
    }
}

void sim_map_prepare(sim_figure *figure, sim_panel *panel, sim_error *err)
{
    const sim_record *record = panel->records;
    const sim_image *image = image_of(figure, record);
    find_bounds(panel, image);
    add_margin(panel);
    if (image)
        sim_raster_prepare(figure, record, image);
    size_t shown = 0;
    for (size_t i = 0; record->type == SIM_POINTS && i < record->rows.rows; i++)
        shown += sim_is_in_range(figure->options, 0, record->rows.column[0][i]) &&
                 sim_is_in_range(figure->options, 1, record->rows.column[1][i]);
    figure->most_rows = shown > figure->most_rows ? shown : figure->most_rows;
    if (record->image && figure->options->backdrop)
        sim_warn(err, "an image or a density hides that of `image`");
    if (!panel->exhibit->sliced && ((record->type == SIM_POINTS && record->dim > 2) ||
                                    (record->window && record->window->dim > 2)))
        sim_note(err, "only x and y are drawn");
}

static void trace_shape(const sim_panel *panel, cairo_t *cairo, const sim_shape *shape)
{
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *vertex = shape->vertices.at + shape->rings.at[r].first;
        cairo_new_sub_path(cairo);
        for (size_t i = 0; i < shape->rings.at[r].size; i++)
            sim_panel_line_to(panel, cairo, vertex[i].x, vertex[i].y);
        cairo_close_path(cairo);
    }
}

static bool draw_image(sim_figure *figure, const sim_panel *panel, const sim_shape *outline,
                       const sim_image *image, sim_error *err)
{
    cairo_t *cairo = figure->canvas.cairo;
    cairo_save(cairo);
    if (outline->rings.size > 0) {
        trace_shape(panel, cairo, outline);
        cairo_clip(cairo);
    }
    const bool ok = sim_raster_draw(figure, panel, image, err);
    cairo_restore(cairo);
    return ok;
}

/* The width for `count` lines in a panel: the more there are, the thinner. */
static double line_width(const sim_panel *panel, size_t count)
{
    return sim_clamp(panel->frame.width / 30 / sqrt((double)count), 0.15, 0.8);
}

static void draw_tiles(sim_figure *figure, const sim_panel *panel)
{
    const sim_record *record = panel->records;
    const double *marks = sim_marking_column(figure, record);
    sim_canvas *canvas = &figure->canvas;
    for (size_t i = 0; !figure->options->backdrop && i < record->tiles.size; i++) {
        trace_shape(panel, canvas->cairo, &record->tiles.at[i]);
        sim_canvas_fill(canvas, marks ? sim_marking_colour(figure, marks[i]) : PALE);
    }
    size_t vertices = 0;
    for (size_t i = 0; i < record->tiles.size; i++)
        vertices += record->tiles.at[i].vertices.size;
    for (size_t i = 0; i < record->tiles.size; i++) {
        const bool coloured = marks && figure->options->backdrop;
        trace_shape(panel, canvas->cairo, &record->tiles.at[i]);
        sim_canvas_stroke(canvas, coloured ? sim_marking_colour(figure, marks[i]) : SIM_BLACK,
                          line_width(panel, vertices / 4), false);
    }
}

static void draw_segments(sim_figure *figure, const sim_panel *panel)
{
    const sim_block *rows = &panel->records->rows;
    const double *marks = sim_marking_column(figure, panel->records);
    for (size_t i = 0; i < rows->rows; i++) {
        for (size_t end = 0; end < 4; end += 2)
            sim_panel_line_to(panel, figure->canvas.cairo, rows->column[end][i],
                              rows->column[end + 1][i]);
        sim_canvas_stroke(&figure->canvas, marks ? sim_marking_colour(figure, marks[i]) : SIM_BLACK,
                          line_width(panel, rows->rows), false);
    }
}

static bool draw_within(sim_figure *figure, const sim_panel *panel, const sim_shape *outline,
                        sim_error *err)
{
    const sim_record *record = panel->records;
    const sim_image *image = image_of(figure, record);
    sim_canvas *canvas = &figure->canvas;
    if (image && !draw_image(figure, panel, outline, image, err))
        return false;
    if (record->type == SIM_WINDOW && !image) {
        trace_shape(panel, canvas->cairo, outline);
        sim_canvas_fill(canvas, (sim_colour){PALE.rgb, u'·'});
    }
    if (record->type == SIM_TESSELLATION)
        draw_tiles(figure, panel);
    if (record->type == SIM_SEGMENTS)
        draw_segments(figure, panel);
    trace_shape(panel, canvas->cairo, outline);
    sim_canvas_stroke(canvas, (sim_colour){0x404040}, line_width(panel, outline->vertices.size / 8),
                      false);
    return record->type != SIM_POINTS || sim_points_draw(figure, panel, err);
}

bool sim_map_draw(sim_figure *figure, const sim_panel *panel, sim_error *err)
{
    const sim_window *window = panel->records->window;
    sim_shape outline = {0};
    sim_panel_confine(panel, figure->canvas.cairo);
    const bool ok = (!window || sim_window_outline(window, &outline, err)) &&
                    draw_within(figure, panel, &outline, err);
    cairo_restore(figure->canvas.cairo);
    sim_shape_free(&outline);
    return ok;
}
