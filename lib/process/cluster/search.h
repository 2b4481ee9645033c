/* Proposing offspring in the window one at a time, for parents that may be far from it. */
#ifndef SIM_PROCESS_CLUSTER_SEARCH_H
#define SIM_PROCESS_CLUSTER_SEARCH_H

#include "process/cluster/engine.h"
#include "process/cluster/rect.h"

/* Freeing the stock ends it. */
typedef struct {
    const sim_cluster_engine *engine;
    const sim_kernel *kernel;
    sim_rng *rng;
    sim_block stock; /* the survivors of a batch of proposals under mu's envelope */
    size_t batch, unserved;
    sim_error *err;
} sim_search;

/* How a parent's offspring are proposed: from the kernel or from the window, whichever takes fewer.
 */
typedef struct {
    sim_point parent;
    double rate;    /* the mean number of proposals */
    double densest; /* the kernel's bound on the window */
    bool wide;      /* they come from the window */
} sim_litter;

/* From the window's bounding box. */
static inline double sim_squared_gap(const sim_window *window, sim_point p)
{
    const sim_bounds box = sim_rect_around(window, 0);
    return sim_squared_to_bounds(&box, p);
}

static inline bool sim_is_near(const sim_cluster_engine *engine, sim_point parent)
{
    return engine->near.window && sim_squared_gap(engine->near.window, parent) == 0;
}

/* One proposal under mu's envelope, and whether it survives. */
bool sim_search_propose(sim_search *self, sim_point *point, bool *alive);
/* Leaves a point alive with probability intensity / peak. */
bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_point at,
                     bool *alive);

sim_litter sim_search_litter(const sim_search *self, sim_point parent);
/* One proposal, and whether it is an offspring in the window. */
bool sim_search_sibling(sim_search *self, const sim_litter *litter, sim_point *point, bool *alive);

#endif
