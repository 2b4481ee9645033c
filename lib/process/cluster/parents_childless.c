/* The parents beyond the margin with no offspring in the window, which the random intensity needs
 * too. They are Poisson parents, less those that prove to have some.
 *
 * A heavy tail or a wide kernel reaches more of them than could be listed. So the plane is halved
 * into cells, until a cell holds few parents, which are drawn one by one, or supplies only a small
 * share of the intensity anywhere, when its parents are lumped at two places. */
#include "process/cluster/rect.h"
#include "process/cluster/search.h"

#define FEW_PARENTS 16
#define SMALL_SHARE 1e-3
#define NEGLECTED_TAIL 1e-6

static sim_place planar(sim_point at)
{
    return (sim_place){{at.x, at.y}};
}

/* Appends those of `count` parents at one place that have no offspring. */
static bool add_childless(sim_search *self, sim_point parent, double count, sim_shots *shots)
{
    const sim_offspring_plan plan = sim_search_plan(self, planar(parent));
    double clock = 0;
    while (count > 0 && (clock += sim_exponential(self->rng) / count) < plan.rate) {
        sim_place point;
        bool kept;
        if (!sim_search_offspring(self, &plan, &point, &kept))
            return false;
        count -= kept;
    }
    return count == 0 || SIM_PUSH(*shots, ((sim_shot){parent, count}), self->err);
}

/* Draws a cell's parents one by one, by thinning from the bound `peak` on kappa. */
static bool add_each(sim_search *self, const sim_bounds *cell, double peak, double mean,
                     sim_shots *shots)
{
    for (int n = (int)sim_poisson(self->rng, mean); n > 0; n--) {
        const sim_point parent = sim_rect_sample(cell, self->rng);
        bool kept = !sim_cluster_is_direct(self->engine, planar(parent));
        if (!sim_search_thin(self, &self->engine->cluster.kappa, peak, planar(parent), &kept) ||
            (kept && !add_childless(self, parent, 1, shots)))
            return false;
    }
    return true;
}

/* Puts all the parents of an area at one place. */
static bool add_lumped(sim_search *self, sim_point at, double area, sim_shots *shots)
{
    const sim_intensity *kappa = &self->engine->cluster.kappa;
    const double point[] = {at.x, at.y}, value = sim_field_at(kappa->field, point, 2, NULL);
    return sim_intensity_check(kappa, value, self->engine->kappa_max, point, 2, self->err) &&
           add_childless(self, at, sim_poisson(self->rng, sim_clamp(value * area, 0, 1e300)),
                         shots);
}

/* Lumps a cell's parents at an antithetic pair of places. A uniform place leaves the mean exact,
 * and its mirror image cancels the kernel's slope. */
static bool add_antithetic(sim_search *self, const sim_bounds *cell, double area, sim_shots *shots)
{
    const sim_point at = sim_rect_sample(cell, self->rng);
    const sim_point mirror = {cell->lo[0] + (cell->hi[0] - at.x),
                              cell->lo[1] + (cell->hi[1] - at.y)};
    return add_lumped(self, at, area / 2, shots) && add_lumped(self, mirror, area / 2, shots);
}

/* The squared distance from a cell to the window's bounding box. */
static double squared_gap(const sim_window *window, const sim_bounds *cell)
{
    return sim_squared_gap(window,
                           (sim_place){{sim_clamp(window->lo[0], cell->lo[0], cell->hi[0]),
                                        sim_clamp(window->lo[1], cell->lo[1], cell->hi[1])}});
}

/* The share of the intensity below which a cell's parents are lumped. A flat kernel's rim is a
 * jump, which needs finer cells than a slope does. */
static double small_share(const sim_kernel *kernel, const sim_bounds *cell, double gap)
{
    const double diagonal = hypot(cell->hi[0] - cell->lo[0], cell->hi[1] - cell->lo[1]);
    return kernel->flat && sqrt(gap) + diagonal > kernel->scale ? SMALL_SHARE / 32 : SMALL_SHARE;
}

/* Whether a cell is known to lie within the margin. */
static bool is_all_direct(const sim_cluster_engine *engine, const sim_bounds *cell)
{
    const sim_window *region = engine->direct.window;
    if (!region || region->kind != SIM_BOX)
        return false;
    const sim_bounds box = sim_rect_around(region, 0);
    return sim_bounds_cover(&box, cell);
}

static bool visit(sim_search *self, const sim_bounds *cell, sim_shots *shots)
{
    const sim_cluster_engine *engine = self->engine;
    const double gap = squared_gap(engine->offspring.window, cell), area = sim_rect_area(cell);
    const double max_density = self->kernel->density(self->kernel, gap);
    if (max_density == 0 || is_all_direct(engine, cell))
        return true;
    const sim_interval kappa =
        sim_field_bound(engine->cluster.kappa.field, 2, cell->lo, cell->hi, NULL);
    const double peak = sim_clamp(kappa.hi, 0, engine->kappa_max);
    if (peak * area <= FEW_PARENTS)
        return add_each(self, cell, peak, peak * area, shots);
    const bool beyond_margin =
        !engine->direct.window || squared_gap(engine->direct.window, cell) > 0;
    sim_bounds halves[2];
    if ((beyond_margin && area * max_density <= small_share(self->kernel, cell, gap)) ||
        !sim_rect_halve(cell, halves))
        return add_antithetic(self, cell, area, shots);
    return visit(self, &halves[0], shots) && visit(self, &halves[1], shots);
}

bool sim_cluster_childless(const sim_cluster_engine *engine, sim_rng *rng, sim_shots *shots,
                           sim_error *err)
{
    sim_search self = {engine, &engine->cluster.kernel, rng, .err = err};
    const sim_bounds plane =
        sim_rect_around(engine->offspring.window, sim_kernel_range(self.kernel, NEGLECTED_TAIL));
    const bool ok = engine->kappa_max == 0 || visit(&self, &plane, shots);
    sim_block_free(&self.survivors);
    return ok;
}
