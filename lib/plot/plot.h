/* Pictures of records: maps of those with coordinates, and graphs of tables. */
#ifndef SIM_PLOT_PLOT_H
#define SIM_PLOT_PLOT_H

#include "core/buffer.h"
#include "geom/record_split.h"

#define SIM_PICTURE_FORMATS "svg|png|pdf|text"
typedef enum { SIM_SVG, SIM_PNG, SIM_PDF, SIM_TEXT } sim_picture_format;

/* A length or count of 0, or a NULL, leaves that choice to the plot. */
typedef struct {
    sim_picture_format format;
    double width, height; /* the most, in points, or for text in characters */
    double dpi;
    size_t columns; /* of panels */
    double dot;     /* a point's diameter */
    const char *title, *legend_title;
    const char *label[2];   /* of the axes */
    const double *range[2]; /* of the axes, each with two numbers */
    sim_strings titles;     /* of the panels */
    const char *mark;       /* the column that colours show, or "none" */
    const char *subtract;   /* the column to take from a graph's others, or "none" */
    const sim_image *backdrop;
    bool no_axes, no_legend;
} sim_plot_options;

/* What one panel shows. */
typedef struct {
    sim_records records; /* one, but for curves that overlay each other */
    double *radii;       /* of points that are drawn as circles, or NULL */
    bool facet;          /* it is the part of a record that has one value of a column */
    bool joint;          /* its test is of other panels too */
    bool sliced;         /* it is a section of a box */
} sim_exhibit;

typedef SIM_VECTOR(sim_exhibit) sim_exhibits;

void sim_exhibits_free(sim_exhibits *exhibits);

/* Whether a record is a table with the envelope of a test. */
bool sim_is_envelope(const sim_record *record);

/* Appends a picture of one or more panels. A record of points that has an image is drawn as that,
 * which is taken to be their density. */
bool sim_plot(const sim_exhibits *exhibits, const sim_plot_options *options, sim_buffer *out,
              sim_error *err);

#endif
