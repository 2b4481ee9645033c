/* Proposing offspring in the window one at a time, for parents that may be far from it. */
#ifndef SIM_PROCESS_CLUSTER_SEARCH_H
#define SIM_PROCESS_CLUSTER_SEARCH_H

#include "process/cluster/engine.h"
#include "process/cluster/rect.h"

/* The state of one run of proposals. The caller frees `survivors` at the end. */
typedef struct {
    const sim_cluster_engine *engine;
    const sim_kernel *kernel;
    sim_rng *rng;
    sim_block survivors; /* what thinning left of a batch of proposals under mu's majorant */
    size_t batch, left;  /* the proposals in that batch, and how many are still to be used */
    sim_error *err;
} sim_search;

/* How a parent's offspring are proposed: from the kernel or from the window, whichever takes fewer.
 */
typedef struct {
    sim_point parent;
    double rate;        /* the mean number of proposals */
    double max_density; /* a bound on the kernel's density over the window */
    bool from_window;   /* proposals come from mu on the window, and are thinned by the kernel */
} sim_offspring_plan;

/* The squared distance from a point to the window's bounding box. */
static inline double sim_squared_gap(const sim_window *window, sim_point p)
{
    const sim_bounds box = sim_rect_around(window, 0);
    return sim_squared_to_bounds(&box, p);
}

/* Whether a parent lies within the margin, where parents are drawn directly. */
static inline bool sim_cluster_is_direct(const sim_cluster_engine *engine, sim_point parent)
{
    return engine->direct.window && sim_squared_gap(engine->direct.window, parent) == 0;
}

/* Proposes one point under mu's majorant. `kept` says whether it survives the thinning to mu. */
bool sim_search_propose(sim_search *self, sim_point *point, bool *kept);
/* Thins a point: if `kept` is true, it stays so with probability intensity / peak. */
bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_point at,
                     bool *kept);

/* Chooses the cheaper way to propose a parent's offspring. */
sim_offspring_plan sim_search_plan(const sim_search *self, sim_point parent);
/* Makes one of a plan's proposals. `kept` says whether it is an offspring in the window. */
bool sim_search_offspring(sim_search *self, const sim_offspring_plan *plan, sim_point *point,
                          bool *kept);

#endif
