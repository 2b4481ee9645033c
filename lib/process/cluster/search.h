/* Proposing offspring in the window one at a time, for parents that may be far from it. */
#ifndef SIM_PROCESS_CLUSTER_SEARCH_H
#define SIM_PROCESS_CLUSTER_SEARCH_H

#include "process/cluster/engine.h"

/* A location or a displacement. In the plane, its last coordinate is 0. */
typedef struct {
    double axis[3];
} sim_place;

static inline sim_place sim_place_of(sim_rows rows, size_t dim, size_t row)
{
    return (sim_place){{sim_rows_column(rows, 0)[row], sim_rows_column(rows, 1)[row],
                        dim > 2 ? sim_rows_column(rows, 2)[row] : 0}};
}

/* `from`, moved by a multiple of `step`. */
static inline sim_place sim_place_moved(sim_place from, double multiple, sim_place step)
{
    for (size_t axis = 0; axis < 3; axis++)
        from.axis[axis] += multiple * step.axis[axis];
    return from;
}

/* One displacement. */
static inline sim_place sim_kernel_step(const sim_kernel *kernel, sim_rng *rng)
{
    sim_place step = {0};
    double *const column[] = {step.axis, step.axis + 1, step.axis + 2};
    kernel->displace(kernel, rng, (sim_rows){column, 3, 0, 1});
    return step;
}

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
    sim_place parent;
    double rate;        /* the mean number of proposals */
    double max_density; /* a bound on the kernel's density over the window */
    bool from_window;   /* proposals come from mu on the window, and are thinned by the kernel */
} sim_offspring_plan;

/* The squared distance from a point to the window's bounding box. */
static inline double sim_squared_gap(const sim_window *window, sim_place p)
{
    return window->dim > 2 ? sim_squared_to_box(window->lo, window->hi, 3, p.axis)
                           : sim_squared_to_box(window->lo, window->hi, 2, p.axis);
}

/* Whether a parent lies within the margin, where parents are drawn directly. */
static inline bool sim_cluster_is_direct(const sim_cluster_engine *engine, sim_place parent)
{
    const sim_window *region = engine->direct.window;
    return region && sim_squared_gap(region, parent) == 0 &&
           (region->kind == SIM_BOX || sim_window_holds(region, parent.axis));
}

/* Proposes one point under mu's majorant. `kept` says whether it survives the thinning to mu. */
bool sim_search_propose(sim_search *self, sim_place *point, bool *kept);
/* Thins a point: if `kept` is true, it stays so with probability intensity / peak. */
bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_place at,
                     bool *kept);

/* Chooses the cheaper way to propose a parent's offspring. */
sim_offspring_plan sim_search_plan(const sim_search *self, sim_place parent);
/* Makes one of a plan's proposals. `kept` says whether it is an offspring in the window. */
bool sim_search_offspring(sim_search *self, const sim_offspring_plan *plan, sim_place *point,
                          bool *kept);

#endif
