/* The parents beyond the margin, found from their offspring in the window (Brix and Kendall 2002).
 * engine.h gives the method. */
#include "process/cluster/search.h"
#include "random/variates.h"

/* Sets the last row's third coordinate, if there is one. */
static bool set_height(const sim_search *self, sim_block *block, sim_place at)
{
    if (self->kernel->dim > 2)
        block->column[2][block->rows - 1] = at.axis[2];
    return true;
}

static bool add_point(const sim_search *self, sim_cluster_rows clusters, sim_place at, size_t row)
{
    return sim_cluster_rows_add(clusters, (sim_point){at.axis[0], at.axis[1]}, row, self->err) &&
           set_height(self, clusters.points, at);
}

static bool add_parent(const sim_search *self, sim_block *parents, sim_place at)
{
    return sim_block_push_xy(parents, at.axis[0], at.axis[1], self->err) &&
           set_height(self, parents, at);
}

/* Adds a candidate's cluster, unless a sibling in the window outranks the candidate. Siblings are
 * proposed in order of rank, so the first to land in the window decides that. */
static bool add_cluster(sim_search *self, sim_place candidate, sim_place parent,
                        sim_cluster_rows clusters)
{
    const sim_offspring_plan plan = sim_search_plan(self, parent);
    const size_t row = clusters.parents ? clusters.parents->rows : 0;
    const double rank = sim_uniform(self->rng) * plan.rate;
    double clock = 0;
    while ((clock += sim_exponential(self->rng)) < plan.rate) {
        sim_place point;
        bool kept;
        if (!sim_search_offspring(self, &plan, &point, &kept))
            return false;
        if (kept && clock < rank)
            return true;
        if (kept && !add_point(self, clusters, point, row))
            return false;
    }
    return add_point(self, clusters, candidate, row) &&
           (!clusters.parents || add_parent(self, clusters.parents, parent));
}

/* A displacement from the kernel, given that it is longer than the margin. */
static sim_place tail_displacement(const sim_search *self)
{
    if (self->engine->tail == 1)
        return sim_kernel_step(self->kernel, self->rng);
    const double p = self->engine->tail * sim_uniform_open(self->rng);
    const double length = self->kernel->radius(self->kernel, p);
    sim_place step = {0};
    if (self->kernel->dim > 2) {
        const double stretch = length / sqrt(sim_uniform_ball(self->rng, step.axis));
        return sim_place_moved((sim_place){0}, stretch, step);
    }
    sim_uniform_direction(self->rng, length, &step.axis[0], &step.axis[1]);
    return step;
}

static bool try_candidate(sim_search *self, sim_cluster_rows clusters)
{
    const sim_cluster_engine *engine = self->engine;
    sim_place candidate = {0};
    bool kept;
    if (!sim_search_propose(self, &candidate, &kept))
        return false;
    const sim_place parent = sim_place_moved(candidate, -1, tail_displacement(self));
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
