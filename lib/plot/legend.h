/* What the colours of a figure mean. All its panels share it. */
#ifndef SIM_PLOT_LEGEND_H
#define SIM_PLOT_LEGEND_H

#include "plot/canvas.h"

typedef enum { SIM_SYMBOL, SIM_LINE, SIM_DASHES, SIM_PATCH } sim_swatch;

typedef struct {
    sim_caption caption;
    sim_swatch swatch;
    sim_colour colour;
} sim_legend_entry;

typedef struct {
    sim_caption heading;
    sim_scale scale; /* empty if there is no bar */
    bool hidden;     /* entries stand for it */
} sim_colour_bar;

enum { SIM_LEGEND_ENTRIES = 16 };
enum { SIM_BAR_OF_IMAGES, SIM_BAR_OF_MARKS, SIM_BARS };

typedef struct {
    sim_caption heading;
    sim_legend_entry entries[SIM_LEGEND_ENTRIES];
    size_t count, omitted;
    sim_colour_bar bars[SIM_BARS];
} sim_legend;

/* Adds an entry, unless there is one with the same caption and colour. */
void sim_legend_add(sim_legend *legend, sim_caption caption, sim_swatch swatch, sim_colour colour);

/* Ends the scale of the images, and gives the legend this heading unless it is NULL. */
void sim_legend_settle(sim_legend *legend, const char *heading);

/* Shortens the legend's text to `most_width`. Returns the frame that it needs, at the origin, given
 * the height of the panels beside it. */
sim_frame sim_legend_fit(sim_legend *legend, sim_canvas *canvas, double most_width, double height);
bool sim_legend_draw(const sim_legend *legend, sim_canvas *canvas, sim_frame frame, sim_error *err);

#endif
