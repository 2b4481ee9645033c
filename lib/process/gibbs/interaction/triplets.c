/* The triplet interaction (Geyer 1999). Each three points within r of each other multiply the
 * density by gamma. */
#include "process/gibbs/interaction/pattern.h"

static double statistic(const sim_higher_order *factor, sim_pattern *pattern,
                        const sim_neighbourhood *neighbours)
{
    const double limit = sim_square(factor->r);
    const sim_grid *grid = &pattern->grid;
    sim_point *close = pattern->scratch.at;
    size_t count = 0, triangles = 0;
    for (size_t k = 0; k < neighbours->count; k++) {
        if (neighbours->squared.at[k] >= limit)
            continue;
        const double *at = pattern->sites.at[neighbours->ids.at[k]].at;
        for (size_t j = 0; j < count; j++)
            triangles += sim_square(sim_grid_offset(grid, 0, at[0], close[j].x)) +
                             sim_square(sim_grid_offset(grid, 1, at[1], close[j].y)) <
                         limit;
        close[count++] = (sim_point){at[0], at[1]};
    }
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
