/* The triplet interaction (Geyer 1999). Each three points within r of each other multiply the
 * density by gamma. */
#include "process/gibbs/interaction/pattern.h"

static double statistic(const sim_higher_order *factor, sim_pattern *pattern,
                        const sim_neighbourhood *neighbours)
{
    const double limit = sim_square(factor->r);
    const sim_site *sites = pattern->sites.at;
    const double *squared = neighbours->squared.at;
    const uint32_t *ids = neighbours->ids.at;
    size_t triangles = 0;
    for (size_t k = 0; k < neighbours->count; k++)
        for (size_t j = 0; j < k && squared[k] < limit; j++)
            triangles += (squared[j] < limit) & (sim_grid_squared(&pattern->grid, sites[ids[k]].at,
                                                                  sites[ids[j]].at) < limit);
    return (double)triangles;
}

static sim_higher_order triplets(const double *value)
{
    const double gamma = value[0], r = value[1];
    return (sim_higher_order){
        .statistic = statistic,
        .coefficient = log(gamma),
        .max_statistic = INFINITY,
        .r = r,
        .search_radius = r,
        .reach = r,
        .needs_core = gamma > 1,
    };
}

const sim_cif sim_triplets = {
    "triplets",
    {{"gamma", SIM_FROM_0}, {"r", SIM_FROM_0}},
    .higher_order = triplets,
};
