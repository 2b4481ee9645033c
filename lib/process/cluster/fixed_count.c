/* A cluster process with a fixed count, by the trials of process/conditioning.h, with p = 1/boost.
 *
 * A count far below the mean would hardly ever come. But clusters are a Poisson process, so keeping
 * each with probability t^(its points in the region) multiplies a pattern's likelihood by a
 * function of the total alone, and leaves the conditional law as it is. The tilt t is chosen to
 * bring the mean down to the count. A boosted cluster of s points is then kept with probability
 * q^s, where q = 1 - p + p t, and each of its points with probability p t / q. */
#include "process/cluster/engine.h"
#include "random/variates.h"

enum { PILOT_CLUSTERS = 2000 };
#define PILOT_EFFORT 3e5

typedef struct {
    const sim_cluster_engine *engine;
    sim_cluster_rows clusters;
    SIM_VECTOR(bool) inside;  /* for each point, whether it is in the condition's region */
    SIM_VECTOR(double) sizes; /* for each parent, its number of offspring in the region */
    SIM_VECTOR(bool) kept;    /* for each parent, whether its cluster survives the tilt */
    size_t found;             /* the number of points in the region */
    sim_error *err;
} trial;

static bool find_inside(trial *self)
{
    const sim_rows points = sim_rows_from(self->clusters.points, 0);
    if (!SIM_RESERVE(self->inside, points.count, self->err))
        return false;
    self->found = sim_condition_test(&self->engine->cluster.condition, points, self->inside.at);
    return true;
}

static bool run(trial *self, sim_key key)
{
    const sim_block *points = self->clusters.points;
    if (!sim_family_gather(&self->engine->family, key, sim_traced_width(self->engine),
                           self->clusters, self->err))
        return false;
    const size_t parents = self->clusters.parents->rows;
    if (!find_inside(self) || !SIM_RESERVE(self->sizes, parents, self->err) ||
        !SIM_RESERVE(self->kept, parents, self->err))
        return false;
    self->sizes.size = parents;
    memset(self->sizes.at, 0, parents * sizeof(double));
    for (size_t i = 0; i < points->rows; i++)
        self->sizes.at[(size_t)points->column[points->width - 1][i]] += self->inside.at[i];
    return true;
}

static void end_trial(trial *self)
{
    free(self->inside.at);
    free(self->sizes.at);
    free(self->kept.at);
}

/* The mean count that clusters of these boosted sizes have under a tilt. */
static double tilted_count(const double *sizes, size_t count, double p, double tilt)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += sizes[i] * pow(1 - p + p * tilt, sizes[i] - 1);
    return sum * p * tilt;
}

/* The tilt, at most 1, that brings tilted_count down to `goal`, by bisection. */
static double solve_tilt(const double *sizes, size_t count, double p, double goal)
{
    if (goal == 0)
        return 0;
    double lo = -40, hi = 0; /* bounds on the tilt's logarithm */
    for (int round = 0; round < 24; round++)
        *(tilted_count(sizes, count, p, exp((lo + hi) / 2)) < goal ? &lo : &hi) = (lo + hi) / 2;
    return exp(hi);
}

/* Any tilt gives the right law, so a small pilot with a key of its own will do. */
bool sim_cluster_choose_tilt(sim_cluster_engine *engine, sim_error *err)
{
    sim_block points = {0}, parents = {0};
    trial pilot = {engine, {&points, &parents}, .err = err};
    SIM_VECTOR(double) sizes = {0};
    const double most = PILOT_EFFORT / (engine->trial_effort + 50);
    size_t runs = 0;
    bool ok = true;
    for (; ok && (double)runs < most && sizes.size < PILOT_CLUSTERS; runs++) {
        ok = run(&pilot, sim_key_root(runs, "pilot"));
        for (size_t i = 0; ok && i < pilot.sizes.size; i++)
            ok = pilot.sizes.at[i] == 0 || SIM_PUSH(sizes, pilot.sizes.at[i], err);
    }
    const size_t used = sim_min_size(sizes.size, 8 * (size_t)PILOT_CLUSTERS);
    const double share = used < sizes.size ? (double)used / (double)sizes.size : 1;
    engine->tilt = solve_tilt(sizes.at, used, 1 / engine->boost,
                              engine->cluster.condition.count * (double)runs * share);
    free(sizes.at);
    end_trial(&pilot);
    sim_block_free(&points);
    sim_block_free(&parents);
    return ok;
}

/* Keeps a uniformly chosen subset of the points in the region, of the fixed count, and each of the
 * other points with probability 1/boost. */
static bool choose_points(trial *self, sim_rng *rng)
{
    if (!find_inside(self))
        return false;
    size_t wanted = (size_t)self->engine->cluster.condition.count, left = self->found;
    bool *keep = self->inside.at;
    for (size_t i = 0; i < self->clusters.points->rows; i++)
        if (keep[i])
            wanted -= keep[i] = sim_uniform_below(rng, left--) < wanted;
        else
            keep[i] = sim_uniform(rng) * self->engine->boost < 1;
    sim_block_retain(self->clusters.points, 0, keep);
    return true;
}

/* Thins the clusters by the tilt, and draws whether the trial is accepted. */
static bool accepts(trial *self, sim_rng *rng)
{
    const sim_cluster_engine *engine = self->engine;
    const double p = 1 / engine->boost, q = 1 - p * (1 - engine->tilt), rate = -log(q);
    double found = 0;
    for (size_t i = 0; i < self->sizes.size; i++) {
        self->kept.at[i] = sim_exponential(rng) > rate * self->sizes.at[i];
        found += self->kept.at[i] * self->sizes.at[i];
    }
    return sim_uniform(rng) <
           sim_condition_acceptance(&engine->cluster.condition, found, p * engine->tilt / q);
}

/* Adds the points in the region of one more run to a pool. Given parents fix the intensity, so
 * those points are independent, and can be pooled until there are enough. */
static bool top_up(trial *self, sim_key key, sim_block *pool, size_t *pooled)
{
    if (!run(self, key))
        return false;
    const sim_rows points = sim_rows_from(self->clusters.points, 0);
    *pooled += self->found;
    return sim_block_append_if(pool, points, self->inside.at, self->err);
}

static bool from_given(trial *self, sim_key key, size_t max_trials)
{
    const sim_condition *condition = &self->engine->cluster.condition;
    sim_block points = {0}, parents = {0};
    trial extra = {self->engine, {&points, &parents}, .err = self->err};
    bool ok = run(self, sim_key_with(key, 0));
    for (size_t runs = 1; ok && (double)self->found < condition->count; runs++)
        ok = runs < max_trials
                 ? top_up(&extra, sim_key_with(key, runs), self->clusters.points, &self->found)
                 : sim_condition_give_up(condition, runs, (double)self->found / (double)runs,
                                         self->err);
    end_trial(&extra);
    sim_block_free(&points);
    sim_block_free(&parents);
    return ok;
}

static bool from_poisson(trial *self, sim_key key, size_t max_trials, sim_rng *rng)
{
    double seen = 0;
    for (size_t runs = 0; runs < max_trials; runs++) {
        if (!run(self, sim_key_with(key, runs)))
            return false;
        if (accepts(self, rng))
            return sim_cluster_rows_retain(self->clusters, self->kept.at, self->err);
        seen += (double)self->found / self->engine->boost;
        sim_condition_report(runs + 1, max_trials, self->err);
    }
    return sim_condition_give_up(&self->engine->cluster.condition, max_trials,
                                 seen / (double)max_trials, self->err);
}

bool sim_cluster_fixed_count(const sim_cluster_engine *engine, sim_key key,
                             sim_cluster_rows clusters, sim_error *err)
{
    trial self = {engine, clusters, .err = err};
    sim_rng rng = sim_stream(sim_key_with(key, UINT64_MAX - 1));
    const size_t max_trials =
        sim_condition_max_trials(&engine->cluster.condition, engine->trial_effort);
    const bool ok = (engine->family.given ? from_given(&self, key, max_trials)
                                          : from_poisson(&self, key, max_trials, &rng)) &&
                    choose_points(&self, &rng);
    end_trial(&self);
    return ok;
}
