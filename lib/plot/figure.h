/* The internals of plot.h: a figure is a grid of panels, with a legend beside it. */
#ifndef SIM_PLOT_FIGURE_H
#define SIM_PLOT_FIGURE_H

#include "core/levels.h"
#include "plot/legend.h"

/* The farthest from a picture's corner that anything is drawn, as cairo's range is limited. */
#define SIM_FARTHEST 1e5

/* A line over a panel. If any panel lacks room for its full form, all take the brief one. */
typedef struct {
    sim_caption full, brief;
} sim_title;

enum { SIM_TITLE_LINES = 2 };

typedef struct {
    const sim_exhibit *exhibit;
    const sim_record *records; /* the exhibit's */
    size_t count;
    sim_scale axis[2];
    sim_title titles[SIM_TITLE_LINES];
    sim_caption name[2]; /* of the axes */
    sim_frame frame;
} sim_panel;

/* The column of the maps that their colours show. */
typedef struct {
    const char *name;          /* NULL if there is none */
    sim_levels levels;         /* empty if its values are numbers on a scale */
    size_t *places;            /* of each level, in sorted order */
    SIM_VECTOR(size_t) counts; /* of each level */
} sim_marking;

typedef struct {
    const sim_plot_options *options;
    sim_canvas canvas;
    SIM_VECTOR(sim_panel) panels;
    sim_legend legend;
    sim_marking marking;
    size_t most_rows; /* in any map */
} sim_figure;

static inline bool sim_panel_is_graph(const sim_panel *panel)
{
    return panel->records->type == SIM_TABLE;
}

/* Where the coordinates are drawn. */
static inline sim_point sim_panel_place(const sim_panel *panel, double x, double y)
{
    const sim_frame frame = panel->frame;
    const double across = sim_scale_fraction(&panel->axis[0], x),
                 up = sim_scale_fraction(&panel->axis[1], y);
    return (sim_point){sim_clamp(frame.left + frame.width * across, -SIM_FARTHEST, SIM_FARTHEST),
                       sim_clamp(frame.top + frame.height * (1 - up), -SIM_FARTHEST, SIM_FARTHEST)};
}

/* Whether a value is within the range, if any, that was asked for on an axis. */
static inline bool sim_is_in_range(const sim_plot_options *options, int axis, double value)
{
    const double *range = options->range[axis];
    return !range || (value >= range[0] && value <= range[1]);
}

/* Whether the axes come within `reach` of these coordinates. */
static inline bool sim_panel_shows(const sim_panel *panel, double x, double y, double reach)
{
    return x + reach >= panel->axis[0].lo && x - reach <= panel->axis[0].hi &&
           y + reach >= panel->axis[1].lo && y - reach <= panel->axis[1].hi;
}

/* Saves cairo's state, and confines what is drawn to the frame until that is restored. */
static inline void sim_panel_confine(const sim_panel *panel, cairo_t *cairo)
{
    cairo_save(cairo);
    cairo_rectangle(cairo, panel->frame.left, panel->frame.top, panel->frame.width,
                    panel->frame.height);
    cairo_clip(cairo);
}

/* Extends the path to these coordinates, or starts it there if it is empty. */
static inline void sim_panel_line_to(const sim_panel *panel, cairo_t *cairo, double x, double y)
{
    const sim_point place = sim_panel_place(panel, x, y);
    cairo_line_to(cairo, place.x, place.y);
}

/* Chooses the column of marks that colours will show, and enters it in the legend. */
bool sim_marking_choose(sim_figure *figure, sim_error *err);
/* The column that marks a record's rows, or NULL. */
const double *sim_marking_column(const sim_figure *figure, const sim_record *record);
/* The colour of a mark. */
sim_colour sim_marking_colour(const sim_figure *figure, double cell);

/* How many rows have a mark's category; those of the commonest are drawn first. */
double sim_marking_depth(const sim_figure *figure, double cell);

/* A result of a test, such as "p": a fact in JSON, and a column in CSV. NaN if it has none. */
double sim_test_result(const sim_record *record, const char *name);
sim_caption sim_cell_caption(double cell);
/* The text of a fact that is a string, or else nothing. */
sim_caption sim_fact_caption(const sim_record *record, const char *name);
/* Names two types, of which an empty one is any. */
sim_caption sim_pair_caption(sim_caption from, sim_caption to);
void sim_title_panel(const sim_figure *figure, sim_panel *panel);

/* Preparing a panel sets its axes and captions, and adds to the legend. Drawing follows
 * the layout. */
void sim_map_prepare(sim_figure *figure, sim_panel *panel, sim_error *err);
bool sim_map_draw(sim_figure *figure, const sim_panel *panel, sim_error *err);
bool sim_graph_prepare(sim_figure *figure, sim_panel *panel, sim_error *err);
void sim_graph_draw(sim_figure *figure, const sim_panel *panel);

/* The parts of a map. */
void sim_raster_prepare(sim_figure *figure, const sim_record *record, const sim_image *image);
bool sim_raster_draw(sim_figure *figure, const sim_panel *panel, const sim_image *image,
                     sim_error *err);
bool sim_points_draw(sim_figure *figure, const sim_panel *panel, sim_error *err);

void sim_figure_settle_axes(sim_figure *figure);

/* Gives the panels their frames, begins the canvas, and draws all that surrounds them. */
bool sim_figure_lay_out(sim_figure *figure, sim_error *err);

#endif
