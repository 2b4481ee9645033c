/* A quadrature for the conditional intensity, along horizontal lines. A line is cut wherever it
 * crosses a circle at which the interaction jumps, so a stepped interaction is integrated exactly
 * along it. Pieces with the same statistics, in the same cell of the trend, share one node. */
#ifndef SIM_FIT_GIBBS_TRANSECTS_H
#define SIM_FIT_GIBBS_TRANSECTS_H

#include "fit/gibbs/statistics.h"

/* Where the statistics lie in a block of nodes or data. First come 1 and the trend's terms, then an
 * indicator for each type but the first, and then the interaction's. */
static inline size_t sim_type_columns(const sim_trend *trend)
{
    return SIM_NODE_STATISTICS + 1 + trend->count;
}

static inline size_t sim_interaction_columns(const sim_trend *trend, const sim_gibbs_family *family)
{
    return sim_type_columns(trend) + family->types - 1;
}

/* Appends a row to such a block, with all but the trend's statistics. */
bool sim_add_gibbs_row(sim_block *block, const sim_trend *trend, const sim_gibbs_family *family,
                       const sim_site *site, const double *statistics, sim_error *err);

/* Appends nodes that cover the region, whose weights include the offset. `effort` is about how many
 * sites to visit, though a large pattern takes some ten for each point. A trend in x and y is taken
 * as constant on as many cells. */
bool sim_gibbs_quadrature(sim_statistics *statistics, const sim_trend *trend,
                          const sim_window *region, double effort, sim_block *nodes,
                          sim_error *err);

#endif
