/* Far parents, found from their offspring. */
#include "process/cluster/search.h"
#include "random/variates.h"

/* Siblings are proposed in order of rank. The first to land decides the cluster's fate. */
static bool add_cluster(sim_search *self, sim_point candidate, sim_point parent, sim_brood brood)
{
    const sim_litter litter = sim_search_litter(self, parent);
    const size_t row = brood.parents ? brood.parents->rows : 0;
    const double rank = sim_uniform(self->rng) * litter.rate;
    double clock = 0;
    while ((clock += sim_exponential(self->rng)) < litter.rate) {
        sim_point point;
        bool alive;
        if (!sim_search_sibling(self, &litter, &point, &alive))
            return false;
        if (alive && clock < rank)
            return true;
        if (alive && !sim_brood_add(brood, point, row, self->err))
            return false;
    }
    return sim_brood_add(brood, candidate, row, self->err) &&
           (!brood.parents || sim_block_push_xy(brood.parents, parent.x, parent.y, self->err));
}

static sim_point far_step(const sim_search *self)
{
    if (self->engine->tail == 1)
        return self->kernel->displace(self->kernel, self->rng);
    const double p = self->engine->tail * sim_uniform_open(self->rng);
    sim_point step;
    sim_uniform_direction(self->rng, self->kernel->radius(self->kernel, p), &step.x, &step.y);
    return step;
}

static bool try_candidate(sim_search *self, sim_brood brood)
{
    const sim_cluster_engine *engine = self->engine;
    sim_point candidate = {0};
    bool alive;
    if (!sim_search_propose(self, &candidate, &alive))
        return false;
    const sim_point step = far_step(self), parent = {candidate.x - step.x, candidate.y - step.y};
    alive = alive && !sim_is_near(engine, parent);
    return sim_search_thin(self, &engine->cluster.kappa, engine->kappa_max, parent, &alive) &&
           (!alive || add_cluster(self, candidate, parent, brood));
}

bool sim_cluster_far(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                     sim_error *err)
{
    sim_search self = {engine, &engine->cluster.kernel, &part->rng, .err = err};
    const double mean = engine->kappa_max * engine->boost * engine->offspring.mass * engine->tail /
                        (double)engine->family.model.parts;
    bool ok = true;
    for (size_t n = (size_t)sim_poisson(self.rng, mean); ok && n > 0; n--)
        ok = try_candidate(&self, brood);
    sim_block_free(&self.stock);
    return ok;
}
