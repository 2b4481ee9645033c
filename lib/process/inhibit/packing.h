/* A hard-core pattern that grows a point at a time. */
#ifndef SIM_PROCESS_INHIBIT_PACKING_H
#define SIM_PROCESS_INHIBIT_PACKING_H

#include "field/majorant.h"
#include "geom/index/grid.h"

typedef struct {
    const sim_majorant *majorant; /* of the proposals' density, with the window */
    double r, wanted;             /* the hard-core distance, and the number of points to stop at */
    double giveup, rejected; /* rejections in a row: the number to stop at, and the number so far */
    sim_rng rng;
    sim_block *points;
    bool periodic;   /* distances are those on the torus of the window */
    double expected; /* about how many points there will be */
    sim_grid grid;   /* of the points */
} sim_packing;

/* Makes an empty grid for searches of radius r, among about `count` points at most. */
bool sim_packing_init_grid(const sim_packing *packing, double count, sim_grid *grid,
                           sim_error *err);

/* Whether the packing has all the points wanted, or has given up. */
static inline bool sim_packing_done(const sim_packing *packing)
{
    return (double)packing->points->rows >= packing->wanted || packing->rejected >= packing->giveup;
}

/* Appends a point, with missing marks, but does not put it in the grid. */
bool sim_packing_append(sim_packing *packing, const double *point, sim_error *err);

/* Lets proposals that are clear of the points arrive in random order, until the packing is done.
 * Appends those that stay, as sim_packing_append does. */
bool sim_packing_admit(sim_packing *packing, sim_rows proposals, sim_error *err);

/* Each of these proposes points until the packing is done. The second is for an infinite `giveup`,
 * and also stops once there is no room for another. It draws from the streams below `key` too. */
bool sim_packing_by_rejection(sim_packing *packing, sim_error *err);
bool sim_packing_saturate(sim_packing *packing, sim_key key, size_t threads, sim_error *err);

/* The volume of the window grown by r/2, or somewhat more. The points' own balls of that radius
 * lie in it without overlapping. A torus grows only along sides that are shorter than r. */
double sim_packing_dilated_volume(const sim_window *window, double r, bool periodic);
/* No more points than this can be r apart in the window, or on its torus. */
double sim_packing_limit(const sim_window *window, double r, bool periodic);

#endif
