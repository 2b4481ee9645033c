/* A parent at c has Poisson offspring with intensity mu(u) k(u - c) in the window. They can be
 * proposed from k and thinned by mu, or proposed from mu and thinned by k. The second is cheaper
 * when the kernel is wide, or the parent far away. */
#include "process/cluster/search.h"

#include "random/variates.h"

bool sim_search_propose(sim_search *self, sim_place *point, bool *kept)
{
    sim_block *survivors = &self->survivors;
    if (self->left == 0) {
        self->left = self->batch = sim_min_size(4 * self->batch + 4, SIM_BLOCK_ROWS);
        if (!sim_block_reset(survivors, self->kernel->dim, self->err) ||
            !sim_majorant_propose(&self->engine->offspring, self->rng, self->batch, survivors,
                                  self->err))
            return false;
    }
    *kept = sim_majorant_deal(survivors, &self->left, self->rng);
    if (*kept)
        *point = sim_place_of(sim_rows_from(survivors, survivors->rows), self->kernel->dim, 0);
    return true;
}

bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_place at,
                     bool *kept)
{
    if (!*kept || sim_field_constant(intensity->field, NULL))
        return true;
    const double value = sim_field_at(intensity->field, at.axis, self->kernel->dim, NULL);
    *kept = sim_uniform(self->rng) * peak < value;
    return sim_intensity_check(intensity, value, peak, at.axis, self->kernel->dim, self->err);
}

static bool offspring_from_kernel(sim_search *self, sim_place parent, sim_place *point, bool *kept)
{
    const sim_majorant *offspring = &self->engine->offspring;
    *point = sim_place_moved(parent, 1, sim_kernel_step(self->kernel, self->rng));
    *kept = sim_window_holds(offspring->window, point->axis);
    return sim_search_thin(self, &offspring->intensity, offspring->peak, *point, kept);
}

static bool offspring_from_window(sim_search *self, sim_place parent, double max_density,
                                  sim_place *point, bool *kept)
{
    if (!sim_search_propose(self, point, kept))
        return false;
    if (!*kept)
        return true;
    const sim_place step = sim_place_moved(*point, -1, parent);
    const double squared =
        sim_square(step.axis[0]) + sim_square(step.axis[1]) + sim_square(step.axis[2]);
    *kept = sim_uniform(self->rng) * max_density < self->kernel->density(self->kernel, squared);
    return true;
}

sim_offspring_plan sim_search_plan(const sim_search *self, sim_place parent)
{
    const sim_majorant *offspring = &self->engine->offspring;
    const double max_density =
        self->kernel->density(self->kernel, sim_squared_gap(offspring->window, parent));
    const bool from_window = offspring->mass * max_density < offspring->peak;
    const double rate = from_window ? offspring->mass * max_density : offspring->peak;
    return (sim_offspring_plan){parent, self->engine->boost * rate, max_density, from_window};
}

bool sim_search_offspring(sim_search *self, const sim_offspring_plan *plan, sim_place *point,
                          bool *kept)
{
    return plan->from_window
               ? offspring_from_window(self, plan->parent, plan->max_density, point, kept)
               : offspring_from_kernel(self, plan->parent, point, kept);
}
