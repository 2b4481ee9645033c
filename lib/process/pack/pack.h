/* Packings of discs or spheres. All the radii are drawn first, and none is dropped. The particles
 * are added at random, largest first; if some then overlap, all move until none does. */
#ifndef SIM_PROCESS_PACK_PACK_H
#define SIM_PROCESS_PACK_PACK_H

#include "field/field.h"
#include "process/model.h"

typedef struct {
    const sim_field *radius; /* borrowed; it may draw random numbers, but has no location */
    /* The count, and the share of the window to fill. One may be NaN; if neither is, the radii are
     * scaled to meet both. */
    double n, fraction;
    double giveup; /* the tries for one particle, after which random addition counts as jammed */
    bool periodic;
} sim_pack;

/* The results have the column "radius", and their rows are in the order that it was drawn in. */
sim_model *sim_pack_model(const sim_pack *pack, sim_window *window, sim_error *err);

#endif
