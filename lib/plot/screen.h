/* A picture in characters. Each is a glyph, or else the eight dots of a Braille cell. */
#ifndef SIM_PLOT_SCREEN_H
#define SIM_PLOT_SCREEN_H

#include "geom/polygon/shape.h"
#include "plot/caption.h"

/* In dots, which are about square. */
enum { SIM_CELL_WIDTH = 2, SIM_CELL_HEIGHT = 4 };

/* One character of the screen. It shows the first of its three members that is not 0. */
typedef struct {
    unsigned over, dots, under;
} sim_screen_cell;

/* free(screen.cells) ends it. */
typedef struct {
    size_t width, height; /* in dots */
    size_t columns, rows;
    sim_screen_cell *cells;
} sim_screen;

bool sim_screen_init(sim_screen *screen, size_t width, size_t height, sim_error *err);

static inline size_t sim_screen_size(const sim_screen *screen)
{
    return screen->columns * screen->rows;
}

/* The centre of a character, in dots. */
sim_point sim_screen_centre(const sim_screen *screen, size_t cell);
/* Puts a glyph at a place, or one Braille dot if the glyph is 0. */
void sim_screen_mark(sim_screen *screen, sim_point place, unsigned glyph);
void sim_screen_write(sim_screen *screen, sim_point start, const sim_caption *caption);
/* Appends the screen's lines, with a dot wherever the bitmap `drawn` is not 0. That has a byte for
 * each dot, and `stride` bytes to a row. */
void sim_screen_print(sim_screen *screen, const unsigned char *drawn, size_t stride,
                      sim_buffer *out);

#endif
