#include "stat/transects.h"

/* The first line at or above a height. The slack makes pieces that meet agree about a line. */
static size_t line_from(const sim_transects *lines, const sim_window *window, double y)
{
    const double line = (y - window->slack - lines->bottom) / lines->spacing - 0.5;
    return (size_t)ceil(sim_clamp(line, 0, (double)lines->count));
}

static sim_transect_interval interval_at(const sim_trapezoid *piece, double y)
{
    const double up = sim_clamp((y - piece->y) / piece->height, 0, 1);
    const double from = piece->x + up * piece->slide;
    return (sim_transect_interval){from, from + piece->bottom + up * (piece->top - piece->bottom)};
}

/* One pass of a counting sort by line: it counts if there is no room yet, and otherwise places. */
static void cross_pieces(sim_transects *lines, const sim_window *window)
{
    for (size_t i = 0; i < window->pieces.size; i++) {
        const sim_trapezoid *piece = &window->pieces.at[i];
        const size_t end = line_from(lines, window, piece->y + piece->height);
        for (size_t line = line_from(lines, window, piece->y); line < end; line++)
            if (lines->intervals)
                lines->intervals[--lines->first[line]] =
                    interval_at(piece, sim_transect_y(lines, line));
            else
                lines->first[line]++;
    }
}

bool sim_transects_init(sim_transects *lines, const sim_window *window, size_t count,
                        sim_error *err)
{
    *lines = (sim_transects){count, window->lo[1], (window->hi[1] - window->lo[1]) / (double)count,
                             SIM_NEW(size_t, count + 1, err)};
    if (!lines->first)
        return false;
    cross_pieces(lines, window);
    for (size_t line = 1; line <= count; line++)
        lines->first[line] += lines->first[line - 1];
    if (!(lines->intervals = SIM_NEW(sim_transect_interval, lines->first[count] + 1, err)))
        return false;
    cross_pieces(lines, window);
    return true;
}

void sim_transects_free(sim_transects *lines)
{
    free(lines->first);
    free(lines->intervals);
    *lines = (sim_transects){0};
}
