/* Something to draw on: a cairo surface, or a terminal's characters. Paths are made with cairo in
 * both, and in text they become Braille dots. Lengths are in points, or in those dots, and y runs
 * downwards. Failures are kept until the end. */
#ifndef SIM_PLOT_CANVAS_H
#define SIM_PLOT_CANVAS_H

#include "geom/image/image.h"
#include "geom/polygon/shape.h"
#include "plot/caption.h"
#include "plot/palette.h"
#include "plot/plot.h"
#include "plot/screen.h"

#include <cairo/cairo.h>

typedef struct {
    double left, top, width, height;
} sim_frame;

typedef struct {
    sim_picture_format format;
    cairo_t *cairo;
    double em;         /* the height of a line of text */
    double resolution; /* pixels to a unit, of a PNG and of the images in other formats */
    sim_buffer *out;
    sim_buffer captions; /* of an SVG: cairo would turn them to outlines */
    sim_buffer scratch;
    sim_screen screen;
    sim_caption lacking; /* the letters that were drawn, but that the font does not have */
} sim_canvas;

/* Fails unless there is memory for what cairo and the fonts take for themselves, as they may abort
 * without it. */
bool sim_canvas_has_room(sim_error *err);

/* Opens a canvas whose picture will be appended to `out`. It can then measure text, and must be
 * freed. */
void sim_canvas_open(sim_canvas *canvas, sim_picture_format format, double dpi, sim_buffer *out);
/* Sets the size of the picture, after which it can be drawn on. */
bool sim_canvas_begin(sim_canvas *canvas, double width, double height, sim_error *err);
/* Writes the picture out, and reports any failure in drawing it. */
bool sim_canvas_finish(sim_canvas *canvas, sim_error *err);
void sim_canvas_free(sim_canvas *canvas);

static inline bool sim_canvas_is_text(const sim_canvas *canvas)
{
    return canvas->format == SIM_TEXT;
}

typedef enum {
    SIM_LEFT,
    SIM_CENTRED,
    SIM_RIGHT,
    SIM_VERTICAL /* centred, and read upwards */
} sim_alignment;

/* The width of a caption. */
double sim_canvas_measure(sim_canvas *canvas, const sim_caption *caption);
/* Shortens a caption until it fits. */
void sim_canvas_fit(sim_canvas *canvas, sim_caption *caption, double width);
/* Draws a caption. `place` is at half the height of the line, and at the end or centre given by the
 * alignment. */
void sim_canvas_write(sim_canvas *canvas, sim_point place, sim_alignment alignment,
                      const sim_caption *caption);

/* Stroking and filling draw cairo's current path, and clear it. */
void sim_canvas_stroke(sim_canvas *canvas, sim_colour colour, double width, bool dashed);
void sim_canvas_fill(sim_canvas *canvas, sim_colour colour);
/* Fills the path with a translucent colour, and keeps it. Not for text. */
void sim_canvas_tint(sim_canvas *canvas, sim_colour colour);
/* Strokes the path with a thin black line. In text it only clears the path. */
void sim_canvas_hairline(sim_canvas *canvas);

/* Adds a dot to the path, to be stroked with its diameter as the width. That takes far fewer bytes
 * than a circle. */
void sim_canvas_trace_dot(sim_canvas *canvas, sim_point place);
/* Draws a point's symbol, in the colour's shape. */
void sim_canvas_symbol(sim_canvas *canvas, sim_point place, double radius, sim_colour colour);
/* Stretches the image over the frame. Missing pixels are clear. */
bool sim_canvas_image(sim_canvas *canvas, sim_frame frame, const sim_image *image,
                      const sim_scale *scale, sim_error *err);

#endif
