/* The internals of plot.h: a figure is a grid of panels, with a legend beside it. */
#ifndef SIM_PLOT_FIGURE_H
#define SIM_PLOT_FIGURE_H

#include "core/levels.h"
#include "plot/legend.h"

typedef struct {
    const sim_record *records; /* one, but for curves that overlay each other */
    size_t count;
    sim_scale axis[2];
    sim_caption title, name[2];
    sim_frame frame;
} sim_panel;

/* The column of the maps that their colours show. */
typedef struct {
    const char *name;  /* NULL if there is none */
    sim_levels levels; /* empty if its values are numbers on a scale */
    size_t *places;    /* of each level, in sorted order */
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

/* Where the coordinates are drawn, kept within the range that cairo can hold. */
static inline sim_point sim_panel_place(const sim_panel *panel, double x, double y)
{
    const sim_frame frame = panel->frame;
    const double across = sim_scale_fraction(&panel->axis[0], x),
                 up = sim_scale_fraction(&panel->axis[1], y);
    return (sim_point){sim_clamp(frame.left + frame.width * across, -1e5, 1e5),
                       sim_clamp(frame.top + frame.height * (1 - up), -1e5, 1e5)};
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

/* Preparing a panel sets its axes and captions, and adds to the legend. Drawing follows
 * the layout. */
void sim_map_prepare(sim_figure *figure, sim_panel *panel, sim_error *err);
bool sim_map_draw(sim_figure *figure, const sim_panel *panel, sim_error *err);
bool sim_graph_prepare(sim_figure *figure, sim_panel *panel, sim_error *err);
void sim_graph_draw(sim_figure *figure, const sim_panel *panel);

/* Gives the panels their frames, begins the canvas, and draws all that surrounds them. */
bool sim_figure_lay_out(sim_figure *figure, sim_error *err);

#endif
