/* The far parents with no offspring in the window, which the random intensity needs too. They are
 * Poisson parents, less those that prove to have some.
 *
 * A heavy tail or a wide kernel reaches more of them than could be listed. So the plane is halved
 * into cells, until a cell holds few parents, which are drawn one by one, or supplies only a slight
 * share of the intensity anywhere, when its parents are gathered at two places. */
#include "process/cluster/search.h"

#define FEW_PARENTS 16
#define SLIGHT_SHARE 1e-3
#define NEGLECTED_TAIL 1e-6

/* Appends those of `count` parents at one place that have no offspring. */
static bool add_barren(sim_search *self, sim_point parent, double count, sim_shots *shots)
{
    const sim_litter litter = sim_search_litter(self, parent);
    double clock = 0;
    while (count > 0 && (clock += sim_exponential(self->rng) / count) < litter.rate) {
        sim_point point;
        bool alive;
        if (!sim_search_sibling(self, &litter, &point, &alive))
            return false;
        count -= alive;
    }
    return count == 0 || SIM_PUSH(*shots, ((sim_shot){parent, count}), self->err);
}

static bool add_each(sim_search *self, const sim_bounds *c, double peak, double mean,
                     sim_shots *shots)
{
    for (int n = (int)sim_poisson(self->rng, mean); n > 0; n--) {
        const sim_point parent = sim_rect_sample(c, self->rng);
        bool alive = !sim_is_near(self->engine, parent);
        if (!sim_search_thin(self, &self->engine->cluster.kappa, peak, parent, &alive) ||
            (alive && !add_barren(self, parent, 1, shots)))
            return false;
    }
    return true;
}

static bool add_together(sim_search *self, sim_point at, double area, sim_shots *shots)
{
    const sim_intensity *kappa = &self->engine->cluster.kappa;
    const double point[] = {at.x, at.y}, value = sim_field_at(kappa->field, point, 2, NULL);
    return sim_intensity_check(kappa, value, self->engine->kappa_max, point, 2, self->err) &&
           add_barren(self, at, sim_poisson(self->rng, sim_clamp(value * area, 0, 1e300)), shots);
}

/* A uniform place leaves the mean exact, and its mirror image cancels the kernel's slope. */
static bool add_in_two(sim_search *self, const sim_bounds *c, double area, sim_shots *shots)
{
    const sim_point at = sim_rect_sample(c, self->rng);
    const sim_point mirror = {c->lo[0] + (c->hi[0] - at.x), c->lo[1] + (c->hi[1] - at.y)};
    return add_together(self, at, area / 2, shots) && add_together(self, mirror, area / 2, shots);
}

/* From the window's bounding box. */
static double squared_gap(const sim_window *window, const sim_bounds *c)
{
    return sim_squared_gap(window, (sim_point){sim_clamp(window->lo[0], c->lo[0], c->hi[0]),
                                               sim_clamp(window->lo[1], c->lo[1], c->hi[1])});
}

/* A flat kernel's rim is a jump, which needs finer cells than a slope does. */
static double slight_share(const sim_kernel *kernel, const sim_bounds *c, double gap)
{
    const double diagonal = hypot(c->hi[0] - c->lo[0], c->hi[1] - c->lo[1]);
    return kernel->flat && sqrt(gap) + diagonal > kernel->scale ? SLIGHT_SHARE / 32 : SLIGHT_SHARE;
}

static bool visit(sim_search *self, const sim_bounds *c, sim_shots *shots)
{
    const sim_cluster_engine *engine = self->engine;
    const double gap = squared_gap(engine->offspring.window, c), area = sim_rect_area(c);
    const double densest = self->kernel->density(self->kernel, gap);
    if (densest == 0 || (sim_is_near(engine, (sim_point){c->lo[0], c->lo[1]}) &&
                         sim_is_near(engine, (sim_point){c->hi[0], c->hi[1]})))
        return true;
    const sim_interval kappa = sim_field_bound(engine->cluster.kappa.field, 2, c->lo, c->hi, NULL);
    const double peak = sim_clamp(kappa.hi, 0, engine->kappa_max);
    if (peak * area <= FEW_PARENTS)
        return add_each(self, c, peak, peak * area, shots);
    const bool all_far = !engine->near.window || squared_gap(engine->near.window, c) > 0;
    sim_bounds halves[2];
    if ((all_far && area * densest <= slight_share(self->kernel, c, gap)) ||
        !sim_rect_halve(c, halves))
        return add_in_two(self, c, area, shots);
    return visit(self, &halves[0], shots) && visit(self, &halves[1], shots);
}

bool sim_cluster_barren(const sim_cluster_engine *engine, sim_rng *rng, sim_shots *shots,
                        sim_error *err)
{
    sim_search self = {engine, &engine->cluster.kernel, rng, .err = err};
    const sim_bounds plane =
        sim_rect_around(engine->offspring.window, sim_kernel_range(self.kernel, NEGLECTED_TAIL));
    const bool ok = engine->kappa_max == 0 || visit(&self, &plane, shots);
    sim_block_free(&self.stock);
    return ok;
}
