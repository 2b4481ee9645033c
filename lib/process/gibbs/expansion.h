/* A Gibbs process is run on a larger window and clipped, to lessen the edge effect. */
#ifndef SIM_PROCESS_GIBBS_EXPANSION_H
#define SIM_PROCESS_GIBBS_EXPANSION_H

#include "geom/window/window.h"

typedef enum {
    SIM_EXPAND_DEFAULT, /* the engine's choice */
    SIM_EXPAND_DISTANCE,
    SIM_EXPAND_LENGTH,
    SIM_EXPAND_AREA, /* or volume */
    SIM_EXPAND_WINDOW,
    SIM_EXPAND_PLANE,
} sim_expansion_kind;

typedef struct {
    sim_expansion_kind kind;
    double amount;      /* a distance, or a factor on the sides or the area of the bounding box */
    sim_window *window; /* for SIM_EXPAND_WINDOW */
} sim_expansion;

/* Sets `domain` to the larger window, which the caller releases, or to NULL for the whole plane.
 * `usual` is the distance for SIM_EXPAND_DEFAULT. */
bool sim_expand(sim_expansion how, double usual, sim_window *window, sim_window **domain,
                sim_error *err);

#endif
