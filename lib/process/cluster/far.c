#include "process/cluster/engine.h"
#include "random/variates.h"

typedef struct {
    const sim_cluster_engine *engine;
    const sim_kernel *kernel;
    sim_rng *rng;
    sim_block stock; /* the survivors of a batch of proposals under mu's envelope */
    size_t batch, unserved;
    sim_error *err;
} search;

/* Serves one proposal of the batch, so `alive` is as likely as the share of survivors left. */
static bool propose(search *self, sim_point *point, bool *alive)
{
    sim_block *stock = &self->stock;
    if (self->unserved == 0) {
        self->unserved = self->batch = sim_min_size(4 * self->batch + 4, SIM_BLOCK_ROWS);
        if (!sim_block_reset(stock, 2, self->err) ||
            !sim_envelope_propose(&self->engine->offspring, self->rng, self->batch, stock,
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

/* Keeps a point with probability intensity / peak. */
static bool thin(search *self, const sim_intensity *intensity, double peak, sim_point at,
                 bool *alive)
{
    if (!*alive || sim_field_constant(intensity->field, NULL))
        return true;
    const double point[] = {at.x, at.y}, value = sim_field_at(intensity->field, point, 2, NULL);
    *alive = sim_uniform(self->rng) * peak < value;
    return sim_intensity_check(intensity, value, peak, point, 2, self->err);
}

static bool sibling_from_kernel(search *self, sim_point parent, sim_point *point, bool *alive)
{
    const sim_envelope *offspring = &self->engine->offspring;
    const sim_point step = self->kernel->displace(self->kernel, self->rng);
    *point = (sim_point){parent.x + step.x, parent.y + step.y};
    *alive = sim_window_contains(offspring->window, point->x, point->y);
    return thin(self, &offspring->intensity, offspring->peak, *point, alive);
}

static bool sibling_from_window(search *self, sim_point parent, double densest, sim_point *point,
                                bool *alive)
{
    if (!propose(self, point, alive))
        return false;
    *alive = *alive && sim_uniform(self->rng) * densest <
                           self->kernel->density(self->kernel, sim_square(point->x - parent.x) +
                                                                   sim_square(point->y - parent.y));
    return true;
}

static double squared_gap(const sim_window *window, sim_point p)
{
    return sim_square(p.x - sim_clamp(p.x, window->lo[0], window->hi[0])) +
           sim_square(p.y - sim_clamp(p.y, window->lo[1], window->hi[1]));
}

/* Siblings are proposed in order of rank, from the kernel or from the window, whichever takes
 * fewer. The first to land decides the cluster's fate. */
static bool add_cluster(search *self, sim_point candidate, sim_point parent, sim_block *out)
{
    const sim_envelope *offspring = &self->engine->offspring;
    const double densest =
        self->kernel->density(self->kernel, squared_gap(offspring->window, parent));
    const bool wide = offspring->mass * densest < offspring->peak;
    const double rate = wide ? offspring->mass * densest : offspring->peak;
    const double rank = sim_uniform(self->rng) * rate;
    double clock = 0;
    while ((clock += sim_exponential(self->rng)) < rate) {
        sim_point point;
        bool alive;
        if (!(wide ? sibling_from_window(self, parent, densest, &point, &alive)
                   : sibling_from_kernel(self, parent, &point, &alive)))
            return false;
        if (alive && clock < rank)
            return true;
        if (alive && !sim_block_push_xy(out, point.x, point.y, self->err))
            return false;
    }
    return sim_block_push_xy(out, candidate.x, candidate.y, self->err);
}

static sim_point far_step(const search *self)
{
    if (self->engine->tail == 1)
        return self->kernel->displace(self->kernel, self->rng);
    const double p = self->engine->tail * sim_uniform_open(self->rng);
    sim_point step;
    sim_uniform_direction(self->rng, self->kernel->radius(self->kernel, p), &step.x, &step.y);
    return step;
}

static bool try_candidate(search *self, sim_block *out)
{
    const sim_cluster_engine *engine = self->engine;
    sim_point candidate = {0};
    bool alive;
    if (!propose(self, &candidate, &alive))
        return false;
    const sim_point step = far_step(self), parent = {candidate.x - step.x, candidate.y - step.y};
    alive = alive && !(engine->near.window && squared_gap(engine->near.window, parent) == 0);
    return thin(self, &engine->cluster.kappa, engine->kappa_max, parent, &alive) &&
           (!alive || add_cluster(self, candidate, parent, out));
}

bool sim_cluster_far(const sim_cluster_engine *engine, double share, sim_rng *rng, sim_block *out,
                     sim_error *err)
{
    search self = {engine, &engine->cluster.kernel, rng, .err = err};
    const double mean = share * engine->kappa_max * engine->offspring.mass * engine->tail;
    bool ok = true;
    for (size_t n = (size_t)sim_poisson(rng, mean); ok && n > 0; n--)
        ok = try_candidate(&self, out);
    sim_block_free(&self.stock);
    return ok;
}
