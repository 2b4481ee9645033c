/* Panels in the plane: points, segments, tiles, images and windows. */
#include "plot/figure.h"

#define PALE ((sim_colour){0xe8eef4})

enum { DOTS_PER_PATH = 256 };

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
    sim_colour_bar *bar = &figure->legend.bars[SIM_BAR_OF_IMAGES];
    find_bounds(panel, image);
    add_margin(panel);
    for (size_t i = 0; image && i < sim_image_pixels(image); i++)
        sim_scale_include(&bar->scale, image->value[i]);
    if (record->image && record->type == SIM_POINTS) {
        bar->heading = sim_caption_of("intensity");
        sim_scale_include(&bar->scale, 0);
    }
    bar->scale.grey |= image && !record->image &&
                       (record->type != SIM_POINTS || sim_marking_column(figure, record));
    if (record->rows.rows > figure->most_rows && record->type == SIM_POINTS)
        figure->most_rows = record->rows.rows;
    if (record->image && figure->options->backdrop)
        sim_warn(err, "an image or a density hides that of `image`");
    if ((record->type == SIM_POINTS && record->dim > 2) ||
        (record->window && record->window->dim > 2))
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
    const sim_frame whole = panel->frame;
    const double left = sim_scale_fraction(&panel->axis[0], image->lo[0]),
                 right = sim_scale_fraction(&panel->axis[0], image->hi[0]);
    const double bottom = sim_scale_fraction(&panel->axis[1], image->lo[1]),
                 top = sim_scale_fraction(&panel->axis[1], image->hi[1]);
    const sim_frame frame = {whole.left + left * whole.width, whole.top + (1 - top) * whole.height,
                             (right - left) * whole.width, (top - bottom) * whole.height};
    cairo_save(cairo);
    if (outline->rings.size > 0) {
        trace_shape(panel, cairo, outline);
        cairo_clip(cairo);
    }
    const bool ok = sim_canvas_image(&figure->canvas, frame, image,
                                     &figure->legend.bars[SIM_BAR_OF_IMAGES].scale, err);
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

/* Dots cover a few percent of the fullest panel. Those that show marks are larger. */
static double dot_radius(const sim_figure *figure, const sim_panel *panel, bool marked)
{
    if (figure->options->dot > 0)
        return figure->options->dot / 2;
    const double side = sqrt(panel->frame.width * panel->frame.height);
    const double suited = 0.12 * side / sqrt((double)figure->most_rows);
    return (marked ? 1.25 : 1) * sim_clamp(suited, 0.25, sim_clamp(side / 120, 1, 2.4));
}

/* Draws a symbol with a contrasting rim, so that it shows against an image. */
static void draw_rimmed(sim_canvas *canvas, sim_point place, double radius, sim_colour colour,
                        sim_colour rim)
{
    rim.shape = colour.shape;
    sim_canvas_symbol(canvas, place, 1.3 * radius, rim);
    sim_canvas_symbol(canvas, place, 0.95 * radius, colour);
}

static void draw_points(sim_figure *figure, const sim_panel *panel)
{
    const sim_block *rows = &panel->records->rows;
    const double *marks = sim_marking_column(figure, panel->records);
    const double radius = dot_radius(figure, panel, marks);
    sim_canvas *canvas = &figure->canvas;
    const bool rimmed = figure->options->backdrop && !sim_canvas_is_text(canvas);
    const bool together = !marks && (canvas->format == SIM_SVG || canvas->format == SIM_PDF);
    for (size_t i = 0; i < rows->rows; i++) {
        const sim_point place = sim_panel_place(panel, rows->column[0][i], rows->column[1][i]);
        const sim_colour colour = marks ? sim_marking_colour(figure, marks[i]) : SIM_BLACK;
        if (rimmed) {
            draw_rimmed(canvas, place, radius, marks ? colour : SIM_WHITE,
                        marks ? SIM_WHITE : colour);
        } else if (together) {
            sim_canvas_trace_dot(canvas, place);
            if ((i + 1) % DOTS_PER_PATH == 0 || i + 1 == rows->rows)
                sim_canvas_stroke(canvas, colour, 2 * radius, false);
        } else {
            sim_canvas_symbol(canvas, place, radius, colour);
        }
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
    if (record->type == SIM_POINTS)
        draw_points(figure, panel);
    return true;
}

bool sim_map_draw(sim_figure *figure, const sim_panel *panel, sim_error *err)
{
    const sim_window *window = panel->records->window;
    sim_shape outline = {0};
    const bool ok = (!window || sim_window_outline(window, &outline, err)) &&
                    draw_within(figure, panel, &outline, err);
    sim_shape_free(&outline);
    return ok;
}
