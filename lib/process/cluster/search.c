/* A parent at c has Poisson offspring with intensity mu(u) k(u - c) in the window. They can be
 * proposed from k and thinned by mu, or proposed from mu and thinned by k. The second is cheaper
 * when the kernel is wide, or the parent far away. */
#include "process/cluster/search.h"

#include "random/variates.h"

/* The majorant returns only a batch's survivors, so they are dealt at random among its
 * proposals. */
bool sim_search_propose(sim_search *self, sim_point *point, bool *kept)
{
    sim_block *survivors = &self->survivors;
    if (self->left == 0) {
        self->left = self->batch = sim_min_size(4 * self->batch + 4, SIM_BLOCK_ROWS);
        if (!sim_block_reset(survivors, 2, self->err) ||
            !sim_majorant_propose(&self->engine->offspring, self->rng, self->batch, survivors,
                                  self->err))
            return false;
    }
    *kept =
        survivors->rows == self->left || sim_uniform_below(self->rng, self->left) < survivors->rows;
    self->left--;
    if (*kept) {
        survivors->rows--;
        *point = (sim_point){survivors->column[0][survivors->rows],
                             survivors->column[1][survivors->rows]};
    }
    return true;
}

bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_point at,
                     bool *kept)
{
    if (!*kept || sim_field_constant(intensity->field, NULL))
        return true;
    const double point[] = {at.x, at.y}, value = sim_field_at(intensity->field, point, 2, NULL);
    *kept = sim_uniform(self->rng) * peak < value;
    return sim_intensity_check(intensity, value, peak, point, 2, self->err);
}

static bool offspring_from_kernel(sim_search *self, sim_point parent, sim_point *point, bool *kept)
{
    const sim_majorant *offspring = &self->engine->offspring;
    const sim_point step = self->kernel->displace(self->kernel, self->rng);
    *point = (sim_point){parent.x + step.x, parent.y + step.y};
    *kept = sim_window_contains(offspring->window, point->x, point->y);
    return sim_search_thin(self, &offspring->intensity, offspring->peak, *point, kept);
}

static bool offspring_from_window(sim_search *self, sim_point parent, double max_density,
                                  sim_point *point, bool *kept)
{
    if (!sim_search_propose(self, point, kept))
        return false;
    *kept = *kept && sim_uniform(self->rng) * max_density <
                         self->kernel->density(self->kernel, sim_square(point->x - parent.x) +
                                                                 sim_square(point->y - parent.y));
    return true;
}

sim_offspring_plan sim_search_plan(const sim_search *self, sim_point parent)
{
    const sim_majorant *offspring = &self->engine->offspring;
    const double max_density =
        self->kernel->density(self->kernel, sim_squared_gap(offspring->window, parent));
    const bool from_window = offspring->mass * max_density < offspring->peak;
    const double rate = from_window ? offspring->mass * max_density : offspring->peak;
    return (sim_offspring_plan){parent, self->engine->boost * rate, max_density, from_window};
}

bool sim_search_offspring(sim_search *self, const sim_offspring_plan *plan, sim_point *point,
                          bool *kept)
{
    return plan->from_window
               ? offspring_from_window(self, plan->parent, plan->max_density, point, kept)
               : offspring_from_kernel(self, plan->parent, point, kept);
}
