/* Whether a fixed count can be met at all. The test rests on bounds alone and draws nothing, so it
 * leaves the law of what passes as it is. */
#include "process/cluster/search.h"

/* A bound on the mean count of a parent's offspring, at a squared distance from the window. */
static double most_offspring(const sim_cluster_engine *engine, double mass, double squared)
{
    const sim_kernel *kernel = &engine->cluster.kernel;
    return engine->cluster.periodic || mass == 0
               ? (mass > 0) * engine->offspring.peak
               : sim_min(mass * kernel->density(kernel, squared), engine->offspring.peak);
}

/* Chernoff's bound on the log of the chance of `count` points or more. The total's mean is at most
 * `mean`, and a cluster's at most `size`, so by convexity its cumulant generating function is at
 * most (mean / size) (exp(size (e^t - 1)) - 1). */
static double log_chance(double count, double mean, double size)
{
    double least = 0;
    for (int k = 0; mean > 0 && k < 400; k++) {
        const double t = 50 * exp(-k / 16.0);
        least = sim_min(mean / size * expm1(size * expm1(t)) - count * t, least);
    }
    return mean > 0 ? least : -INFINITY;
}

/* A bound on the mean count, with given parents. `mass` bounds mu's integral over the region. */
static double given_mean(const sim_cluster_engine *engine, double mass)
{
    const sim_rows parents = sim_rows_from(&engine->family.given->rows, 0);
    double sum = 0;
    for (size_t i = 0; i < parents.count; i++) {
        const sim_place parent = sim_place_of(parents, engine->cluster.kernel.dim, i);
        sum += most_offspring(engine, mass, sim_squared_gap(engine->offspring.window, parent));
    }
    return sum;
}

/* A trial is accepted with at most sqrt(2 pi count) times the chance of the count itself. Given
 * parents pool their trials, whose total is Poisson: the limit of tiny clusters. */
bool sim_cluster_check_count(const sim_cluster_engine *engine, sim_error *err)
{
    const sim_condition *condition = &engine->cluster.condition;
    const double count = condition->count;
    const double trials = (double)sim_condition_max_trials(condition, engine->trial_effort);
    const double mass =
        sim_min(engine->offspring.peak * sim_condition_extent(condition, engine->offspring.window),
                engine->offspring.mass);
    if (count == 0)
        return true;
    if (engine->family.given) {
        const double mean = given_mean(engine, mass);
        return log_chance(count, mean * trials, 1e-9) > log(SIM_HOPELESS) ||
               sim_condition_refuse(condition, "at most", mean, err);
    }
    const double mean = sim_max(engine->kappa_max, engine->direct.peak) * mass;
    return log_chance(count, mean, most_offspring(engine, mass, 0)) >
               log(SIM_HOPELESS / trials / sqrt(2 * SIM_PI * count)) ||
           sim_condition_refuse(condition, "at most", mean, err);
}
