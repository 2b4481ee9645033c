/* The state of a Markov chain: points that come, go and move, and log I among them. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_PATTERN_H
#define SIM_PROCESS_GIBBS_INTERACTION_PATTERN_H

#include "geom/index/grid.h"
#include "process/gibbs/interaction/gibbs.h"

typedef struct {
    double at[2];
    size_t type;
} sim_site;

typedef SIM_VECTOR(sim_site) sim_sites;

/* A site and the points around it. */
typedef struct sim_neighbourhood {
    sim_site site;
    double radius;
    size_t count;
    SIM_VECTOR(uint32_t) ids;
    SIM_VECTOR(double) squared; /* distances */
} sim_neighbourhood;

/* A point's id is its index. Searches never fail, as they are given room whenever it grows. */
typedef struct sim_pattern {
    const sim_gibbs *gibbs;
    const sim_window *domain;
    double period[2]; /* infinite, but on a torus */
    sim_sites sites;
    SIM_VECTOR(uint32_t) tallies; /* each point's neighbours within each crowd's r, if needed */

    sim_grid grid;
    double planned, crowding; /* the points that the grid suits */
    double handy;             /* the radius that four cells cover */
    bool avx512;
    sim_neighbourhood from, to;
    SIM_VECTOR(sim_point) scratch; /* four for each point, for the crowds */
} sim_pattern;

/* `crowding` is as for the grid. The pattern must be freed even if this fails. */
bool sim_pattern_init(sim_pattern *pattern, const sim_gibbs *gibbs, const sim_window *domain,
                      bool periodic, double expected, double crowding, sim_error *err);
void sim_pattern_free(sim_pattern *pattern);

/* Finds the points within `radius` of a site, but for one, which may be SIM_NO_ID. */
void sim_pattern_search(const sim_pattern *pattern, sim_neighbourhood *neighbours,
                        const sim_site *site, uint32_t except, double radius);
/* These hasten a later search, if they are called in turn some time before it. */
void sim_pattern_fetch_cells(const sim_pattern *pattern, const double *centre);
void sim_pattern_fetch_points(const sim_pattern *pattern, const double *centre);
/* log I at the site, given those points. The tallies must not count a point at the site. */
double sim_pattern_log_interaction(sim_pattern *pattern, const sim_neighbourhood *neighbours);

/* These make the tallies leave out a point, and count it again, perhaps somewhere else. */
void sim_pattern_uncount(sim_pattern *pattern, const sim_neighbourhood *neighbours);
void sim_pattern_count(sim_pattern *pattern, const sim_neighbourhood *neighbours, uint32_t id);

/* If the model has tallies, pattern->to must be the site's vicinity, and a point that moves or is
 * removed must have left them. The last point takes a removed one's id. */
bool sim_pattern_add(sim_pattern *pattern, const sim_site *site, sim_error *err);
bool sim_pattern_move(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err);
bool sim_pattern_remove(sim_pattern *pattern, uint32_t id, sim_error *err);

/* Whether the others make this point impossible. */
bool sim_pattern_forbids(sim_pattern *pattern, uint32_t id);

static inline uint32_t sim_pattern_neighbour_count(const sim_pattern *pattern, uint32_t id,
                                                   const sim_higher_order *factor)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    return pattern->tallies
        .at[id * gibbs->higher_order_count + (size_t)(factor - gibbs->higher_order)];
}

#endif
