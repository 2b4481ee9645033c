/* The saturation interaction (Geyer 1999). Each point multiplies the density by gamma^min(sat, t),
 * where t is its number of neighbours within r. `badgey` is a product of several such. */
#include "process/gibbs/interaction/pattern.h"

/* A new point brings its own term, and raises each neighbour's by what is left below saturation. */
static double statistic(const sim_higher_order *factor, sim_pattern *pattern,
                        const sim_neighbourhood *neighbours)
{
    double count = 0, raised = 0;
    for (size_t k = 0; k < neighbours->count; k++) {
        if (neighbours->squared.at[k] < sim_square(factor->r)) {
            count++;
            raised += sim_clamp(factor->saturation - sim_pattern_neighbour_count(
                                                         pattern, neighbours->ids.at[k], factor),
                                0, 1);
        }
    }
    return sim_min(factor->saturation, count) + raised;
}

static sim_higher_order geyer(const double *value)
{
    const double gamma = value[0], r = value[1], saturation = value[2];
    return (sim_higher_order){
        .statistic = statistic,
        .coefficient = log(gamma),
        .max_statistic = saturation > 0 ? INFINITY : 0,
        .r = r,
        .saturation = saturation,
        .search_radius = r,
        .reach = 2 * r,
        .core = gamma == 0 ? r : 0,
        .needs_core = gamma > 1 && isinf(saturation),
        .counts_neighbours = true,
    };
}

const sim_cif sim_geyer = {
    "geyer",
    {{"gamma", SIM_FROM_0}, {"r", SIM_FROM_0}, {"sat", SIM_FROM_0_INF}},
    .higher_order = geyer,
};

const sim_cif sim_badgey = {
    "badgey",
    {{"gamma", SIM_FROM_0, SIM_LIST},
     {"r", SIM_RISING, SIM_LIST},
     {"sat", SIM_FROM_0_INF, SIM_LIST}},
    .higher_order = geyer,
};
