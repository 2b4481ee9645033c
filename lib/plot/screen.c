#include "plot/screen.h"

#include "core/numeric.h"

enum { BRAILLE = 0x2800 };

bool sim_screen_init(sim_screen *screen, size_t width, size_t height, sim_error *err)
{
    *screen = (sim_screen){width, height, (width + SIM_CELL_WIDTH - 1) / SIM_CELL_WIDTH,
                           (height + SIM_CELL_HEIGHT - 1) / SIM_CELL_HEIGHT};
    screen->cells = SIM_NEW(sim_screen_cell, sim_screen_size(screen), err);
    return screen->cells;
}

sim_point sim_screen_centre(const sim_screen *screen, size_t cell)
{
    const size_t row = cell / screen->columns, column = cell % screen->columns;
    return (sim_point){((double)column + 0.5) * SIM_CELL_WIDTH,
                       ((double)row + 0.5) * SIM_CELL_HEIGHT};
}

void sim_screen_mark(sim_screen *screen, sim_point place, unsigned glyph)
{
    static const unsigned char bits[SIM_CELL_HEIGHT][SIM_CELL_WIDTH] = {
        {0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}};
    const size_t x = sim_bin(place.x, screen->width), y = sim_bin(place.y, screen->height);
    sim_screen_cell *cell =
        &screen->cells[y / SIM_CELL_HEIGHT * screen->columns + x / SIM_CELL_WIDTH];
    if (glyph)
        cell->over = glyph;
    else
        cell->dots |= bits[y % SIM_CELL_HEIGHT][x % SIM_CELL_WIDTH];
}

/* Text that would run off the edge is moved in. */
void sim_screen_write(sim_screen *screen, sim_point start, const sim_caption *caption)
{
    const size_t size = sim_min_size(caption->size, screen->columns);
    const size_t column = sim_bin(start.x / SIM_CELL_WIDTH + 0.5, screen->columns - size + 1);
    sim_screen_cell *line =
        &screen->cells[sim_bin(start.y / SIM_CELL_HEIGHT, screen->rows) * screen->columns];
    for (size_t i = 0; i < size; i++)
        line[column + i].over = caption->at[i];
}

static unsigned glyph_of(sim_screen_cell cell)
{
    return cell.over ? cell.over : cell.dots ? BRAILLE + cell.dots : cell.under ? cell.under : ' ';
}

void sim_screen_print(sim_screen *screen, const unsigned char *drawn, size_t stride,
                      sim_buffer *out)
{
    for (size_t y = 0; y < screen->height; y++)
        for (size_t x = 0; x < screen->width; x++)
            if (drawn[y * stride + x])
                sim_screen_mark(screen, (sim_point){(double)x, (double)y}, 0);
    for (size_t row = 0; row < screen->rows; row++) {
        const sim_screen_cell *line = &screen->cells[row * screen->columns];
        size_t end = screen->columns;
        while (end > 0 && glyph_of(line[end - 1]) == ' ')
            end--;
        for (size_t column = 0; column < end; column++)
            sim_buffer_utf8(out, glyph_of(line[column]));
        sim_buffer_char(out, '\n');
    }
}
