/* Pictures of records: maps of those with coordinates, and graphs of tables. */
#ifndef SIM_PLOT_PLOT_H
#define SIM_PLOT_PLOT_H

#include "core/buffer.h"
#include "geom/record.h"

#define SIM_PICTURE_FORMATS "svg|png|pdf|text"
typedef enum { SIM_SVG, SIM_PNG, SIM_PDF, SIM_TEXT } sim_picture_format;

/* A length or count of 0, or a NULL, leaves that choice to the plot. */
typedef struct {
    sim_picture_format format;
    double width, height; /* the most, in points, or for text in characters */
    double dpi;
    size_t columns; /* of panels */
    double dot;     /* a point's diameter */
    const char *title;
    sim_strings titles;   /* of the panels */
    const char *mark;     /* the column that colours show, or "none" */
    const char *subtract; /* the column to take from a graph's others, or "none" */
    const sim_image *backdrop;
    bool no_axes, no_legend;
} sim_plot_options;

/* Whether a record's curves go in the same panel as those of the record before it. */
bool sim_plot_overlays(const sim_record *before, const sim_record *record);

/* Appends a picture of one or more records. A record of points that has an image is drawn as that,
 * which is taken to be their density. */
bool sim_plot(const sim_record *records, size_t count, const sim_plot_options *options,
              sim_buffer *out, sim_error *err);

#endif
