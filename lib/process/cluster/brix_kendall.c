/* The parents beyond the margin, found from their offspring in the window (Brix and Kendall 2002).
 * engine.h gives the method. */
#include "process/cluster/search.h"
#include "random/variates.h"

/* Adds a candidate's cluster, unless a sibling in the window outranks the candidate. Siblings are
 * proposed in order of rank, so the first to land in the window decides that. */
static bool add_cluster(sim_search *self, sim_point candidate, sim_point parent,
                        sim_cluster_rows clusters)
{
    const sim_offspring_plan plan = sim_search_plan(self, parent);
    const size_t row = clusters.parents ? clusters.parents->rows : 0;
    const double rank = sim_uniform(self->rng) * plan.rate;
    double clock = 0;
    while ((clock += sim_exponential(self->rng)) < plan.rate) {
        sim_point point;
        bool kept;
        if (!sim_search_offspring(self, &plan, &point, &kept))
            return false;
        if (kept && clock < rank)
            return true;
        if (kept && !sim_cluster_rows_add(clusters, point, row, self->err))
            return false;
    }
    return sim_cluster_rows_add(clusters, candidate, row, self->err) &&
           (!clusters.parents ||
            sim_block_push_xy(clusters.parents, parent.x, parent.y, self->err));
}

/* A displacement from the kernel, given that it is longer than the margin. */
static sim_point tail_displacement(const sim_search *self)
{
    if (self->engine->tail == 1)
        return self->kernel->displace(self->kernel, self->rng);
    const double p = self->engine->tail * sim_uniform_open(self->rng);
    sim_point step;
    sim_uniform_direction(self->rng, self->kernel->radius(self->kernel, p), &step.x, &step.y);
    return step;
}

static bool try_candidate(sim_search *self, sim_cluster_rows clusters)
{
    const sim_cluster_engine *engine = self->engine;
    sim_point candidate = {0};
    bool kept;
    if (!sim_search_propose(self, &candidate, &kept))
        return false;
    const sim_point step = tail_displacement(self),
                    parent = {candidate.x - step.x, candidate.y - step.y};
    kept = kept && !sim_cluster_is_direct(engine, parent);
    return sim_search_thin(self, &engine->cluster.kappa, engine->kappa_max, parent, &kept) &&
           (!kept || add_cluster(self, candidate, parent, clusters));
}

bool sim_cluster_brix_kendall(const sim_cluster_engine *engine, sim_part *part,
                              sim_cluster_rows clusters, sim_error *err)
{
    sim_search self = {engine, &engine->cluster.kernel, &part->rng, .err = err};
    const double mean = engine->kappa_max * engine->boost * engine->offspring.mass * engine->tail /
                        (double)engine->family.model.parts;
    bool ok = true;
    for (size_t n = (size_t)sim_poisson(self.rng, mean); ok && n > 0; n--)
        ok = try_candidate(&self, clusters);
    sim_block_free(&self.survivors);
    return ok;
}
