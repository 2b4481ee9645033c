#include "process/cluster/search.h"

#include "random/variates.h"

/* Serves one proposal of the batch, so `alive` is as likely as the share of survivors left. */
bool sim_search_propose(sim_search *self, sim_point *point, bool *alive)
{
    sim_block *stock = &self->stock;
    if (self->unserved == 0) {
        self->unserved = self->batch = sim_min_size(4 * self->batch + 4, SIM_BLOCK_ROWS);
        if (!sim_block_reset(stock, 2, self->err) ||
            !sim_majorant_propose(&self->engine->offspring, self->rng, self->batch, stock,
                                  self->err))
            return false;
    }
    *alive =
        stock->rows == self->unserved || sim_uniform_below(self->rng, self->unserved) < stock->rows;
    self->unserved--;
    if (*alive) {
        stock->rows--;
        *point = (sim_point){stock->column[0][stock->rows], stock->column[1][stock->rows]};
    }
    return true;
}

bool sim_search_thin(sim_search *self, const sim_intensity *intensity, double peak, sim_point at,
                     bool *alive)
{
    if (!*alive || sim_field_constant(intensity->field, NULL))
        return true;
    const double point[] = {at.x, at.y}, value = sim_field_at(intensity->field, point, 2, NULL);
    *alive = sim_uniform(self->rng) * peak < value;
    return sim_intensity_check(intensity, value, peak, point, 2, self->err);
}

static bool sibling_from_kernel(sim_search *self, sim_point parent, sim_point *point, bool *alive)
{
    const sim_majorant *offspring = &self->engine->offspring;
    const sim_point step = self->kernel->displace(self->kernel, self->rng);
    *point = (sim_point){parent.x + step.x, parent.y + step.y};
    *alive = sim_window_contains(offspring->window, point->x, point->y);
    return sim_search_thin(self, &offspring->intensity, offspring->peak, *point, alive);
}

static bool sibling_from_window(sim_search *self, sim_point parent, double densest,
                                sim_point *point, bool *alive)
{
    if (!sim_search_propose(self, point, alive))
        return false;
    *alive = *alive && sim_uniform(self->rng) * densest <
                           self->kernel->density(self->kernel, sim_square(point->x - parent.x) +
                                                                   sim_square(point->y - parent.y));
    return true;
}

sim_litter sim_search_litter(const sim_search *self, sim_point parent)
{
    const sim_majorant *offspring = &self->engine->offspring;
    const double densest =
        self->kernel->density(self->kernel, sim_squared_gap(offspring->window, parent));
    const bool wide = offspring->mass * densest < offspring->peak;
    const double rate = wide ? offspring->mass * densest : offspring->peak;
    return (sim_litter){parent, self->engine->boost * rate, densest, wide};
}

bool sim_search_sibling(sim_search *self, const sim_litter *litter, sim_point *point, bool *alive)
{
    return litter->wide ? sibling_from_window(self, litter->parent, litter->densest, point, alive)
                        : sibling_from_kernel(self, litter->parent, point, alive);
}
