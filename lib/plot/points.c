/* The points of a map, as symbols or as circles to scale. */
#include "plot/figure.h"

#define DISC ((sim_colour){0xb4c8dc})

enum { DOTS_PER_PATH = 256 };

/* Dots cover a few percent of the fullest panel, or up to a sixth if they would otherwise be too
 * fine to print. Those that show marks are larger. */
static double dot_radius(const sim_figure *figure, const sim_panel *panel, bool marked)
{
    if (figure->options->dot > 0)
        return figure->options->dot / 2;
    const double side = sqrt(panel->frame.width * panel->frame.height);
    const double spacing = side / sqrt((double)figure->most_rows);
    const double least = sim_clamp(0.22 * spacing, 0.25, 0.8);
    return (marked ? 1.25 : 1) * sim_clamp(0.12 * spacing, least, sim_clamp(side / 120, 1.4, 2.4));
}

/* Draws a symbol with a contrasting rim, so that it shows against an image. */
static void draw_rimmed(sim_canvas *canvas, sim_point place, double radius, sim_colour colour,
                        sim_colour rim)
{
    rim.shape = colour.shape;
    sim_canvas_symbol(canvas, place, 1.3 * radius, rim);
    sim_canvas_symbol(canvas, place, 0.95 * radius, colour);
}

/* A circle is left open over an image and in text, and is otherwise tinted so that overlaps
 * show. */
static void draw_circle(sim_figure *figure, sim_point place, double radius,
                        const sim_colour *colour)
{
    sim_canvas *canvas = &figure->canvas;
    const bool open = figure->options->backdrop || sim_canvas_is_text(canvas);
    cairo_new_sub_path(canvas->cairo);
    cairo_arc(canvas->cairo, place.x, place.y, sim_clamp(radius, 0.05, SIM_FARTHEST), 0,
              2 * SIM_PI);
    if (!open)
        sim_canvas_tint(canvas, colour ? *colour : DISC);
    sim_canvas_stroke(canvas,
                      colour ? *colour
                      : open ? SIM_WHITE
                             : SIM_BLACK,
                      sim_clamp(radius / 8, 0.15, 0.6), false);
}

typedef struct {
    double depth; /* the greatest is drawn first */
    size_t row;
} layer;

static int deepest_first(const void *first, const void *second)
{
    const layer *a = first, *b = second;
    return a->depth != b->depth ? (a->depth < b->depth ? 1 : -1)
                                : (a->row > b->row) - (a->row < b->row);
}

/* Small circles lie over large ones, and rare types over common ones. */
static layer *stack_rows(const sim_figure *figure, const sim_panel *panel, const double *marks,
                         sim_error *err)
{
    const size_t count = panel->records->rows.rows;
    const double *radii = panel->exhibit->radii;
    layer *layers = SIM_NEW(layer, count + 1, err);
    for (size_t i = 0; layers && i < count; i++)
        layers[i] = (layer){radii ? radii[i] : marks ? sim_marking_depth(figure, marks[i]) : 0, i};
    if (layers && (radii || marks))
        qsort(layers, count, sizeof *layers, deepest_first);
    return layers;
}

bool sim_points_draw(sim_figure *figure, const sim_panel *panel, sim_error *err)
{
    const sim_block *rows = &panel->records->rows;
    const double *marks = sim_marking_column(figure, panel->records),
                 *radii = panel->exhibit->radii;
    const double radius = dot_radius(figure, panel, marks);
    const double zoom = panel->frame.width / (panel->axis[0].hi - panel->axis[0].lo);
    sim_canvas *canvas = &figure->canvas;
    const bool rimmed = figure->options->backdrop && !sim_canvas_is_text(canvas);
    const bool together = !marks && (canvas->format == SIM_SVG || canvas->format == SIM_PDF);
    layer *layers = stack_rows(figure, panel, marks, err);
    if (!layers)
        return false;
    for (size_t k = 0, traced = 0; k < rows->rows; k++) {
        const size_t i = layers[k].row;
        const double x = rows->column[0][i], y = rows->column[1][i];
        if (!sim_panel_shows(panel, x, y, radii ? radii[i] : 0))
            continue;
        const sim_point place = sim_panel_place(panel, x, y);
        const sim_colour colour = marks ? sim_marking_colour(figure, marks[i]) : SIM_BLACK;
        if (radii) {
            draw_circle(figure, place, zoom * radii[i], marks ? &colour : NULL);
        } else if (rimmed) {
            draw_rimmed(canvas, place, radius, marks ? colour : SIM_WHITE,
                        marks ? SIM_WHITE : colour);
        } else if (together) {
            sim_canvas_trace_dot(canvas, place);
            if (++traced % DOTS_PER_PATH == 0)
                sim_canvas_stroke(canvas, colour, 2 * radius, false);
        } else {
            sim_canvas_symbol(canvas, place, radius, colour);
        }
    }
    sim_canvas_stroke(canvas, SIM_BLACK, 2 * radius, false);
    free(layers);
    return true;
}
