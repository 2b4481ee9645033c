/* Evenly spaced horizontal lines across a planar window, as the intervals of them that lie
 * in it. */
#ifndef SIM_STAT_TRANSECTS_H
#define SIM_STAT_TRANSECTS_H

#include "geom/window/window.h"

typedef struct {
    double from, to;
} sim_transect_interval;

typedef struct {
    size_t count;
    double bottom, spacing;
    size_t *first; /* each line's first interval, and then their number */
    sim_transect_interval *intervals;
} sim_transects;

/* Lays `count` lines across the window. Their intervals overhang a disc a little. They must be
 * freed even if this fails. */
bool sim_transects_init(sim_transects *lines, const sim_window *window, size_t count,
                        sim_error *err);
void sim_transects_free(sim_transects *lines);

static inline double sim_transect_y(const sim_transects *lines, size_t line)
{
    return lines->bottom + ((double)line + 0.5) * lines->spacing;
}

#endif
