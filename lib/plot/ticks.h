/* Round numbers along an axis. */
#ifndef SIM_PLOT_TICKS_H
#define SIM_PLOT_TICKS_H

#include "plot/canvas.h"

typedef struct {
    double first, step; /* `first` is in steps */
    size_t count;
    double width; /* of the widest caption */
} sim_ticks;

/* Chooses as many ticks as have room along an axis of this length. On a horizontal axis their
 * captions lie side by side, and need more. */
sim_ticks sim_ticks_for(sim_canvas *canvas, const sim_scale *scale, double length, bool horizontal);

static inline double sim_tick_value(const sim_ticks *ticks, size_t index)
{
    return (ticks->first + (double)index) * ticks->step;
}

sim_caption sim_tick_caption(const sim_ticks *ticks, size_t index);

#endif
