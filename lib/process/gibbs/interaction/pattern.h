/* The state of a Markov chain: points that come, go and move, and log I among them. */
#ifndef SIM_PROCESS_GIBBS_INTERACTION_PATTERN_H
#define SIM_PROCESS_GIBBS_INTERACTION_PATTERN_H

#include "core/cpu.h"
#include "geom/index/grid.h"
#include "process/gibbs/interaction/gibbs.h"

/* A location with a type. In the plane its third coordinate is 0. */
typedef struct {
    double at[SIM_GIBBS_AXES];
    size_t type;
} sim_site;

typedef SIM_VECTOR(sim_site) sim_sites;

/* A site's coordinates as "(x, y)", for a message. Returns `text`. */
enum { SIM_SITE_TEXT = 80 };
const char *sim_site_text(const sim_site *site, size_t dim, int digits,
                          char text[static SIM_SITE_TEXT]);

/* Appends a row to a record that sim_gibbs_start_record began. `mark` fills any further column. */
bool sim_site_write(const sim_site *site, const sim_gibbs *gibbs, double mark, sim_record *record,
                    sim_error *err);

/* The result of a search: the points within `radius` of a site. */
typedef struct sim_neighbourhood {
    sim_site site;
    double radius;
    size_t count;
    SIM_VECTOR(uint32_t) ids;
    SIM_VECTOR(double) squared; /* their squared distances from the site */
} sim_neighbourhood;

/* A point's id is its index in `sites`. Searches cannot fail, as room for their results is reserved
 * whenever the pattern grows. */
typedef struct sim_pattern {
    const sim_gibbs *gibbs;
    const sim_window *domain;
    double period[SIM_GIBBS_AXES]; /* the torus's sides, or infinity for a free boundary */
    sim_sites sites;
    /* If the model counts neighbours: by point, then by higher-order factor, how many other points
     * lie within the factor's r. */
    SIM_VECTOR(uint32_t) neighbour_counts;

    sim_grid grid;
    double planned_count, peak_to_mean; /* the count and unevenness that the grid is made for */
    double corner_radius;       /* the largest search radius that the cells around a corner cover */
    sim_path path;              /* of the searches */
    sim_neighbourhood from, to; /* of the site that a move empties, and of the one that it fills */
    SIM_VECTOR(sim_point) scratch; /* four for each point, for the area interaction */
} sim_pattern;

/* Starts an empty pattern, for about `expected` points that are at most `peak_to_mean` times as
 * dense in places as on average. The pattern must be freed even if this fails. */
bool sim_pattern_init(sim_pattern *pattern, const sim_gibbs *gibbs, const sim_window *domain,
                      bool periodic, double expected, double peak_to_mean, sim_error *err);
void sim_pattern_free(sim_pattern *pattern);

/* Finds the points within `radius` of a site, leaving out the point `except`, which may be
 * SIM_NO_ID. */
void sim_pattern_search(const sim_pattern *pattern, sim_neighbourhood *neighbours,
                        const sim_site *site, uint32_t except, double radius);
/* The least id of a point at a site's very place, or SIM_NO_ID. It overwrites pattern->to. */
uint32_t sim_pattern_find(sim_pattern *pattern, const sim_site *site);
/* Prefetches the memory of a later search: first its cells, and some time after that their points.
 */
void sim_pattern_prefetch(const sim_pattern *pattern, const double *centre, bool points);
/* log I at a site, given its neighbours. The neighbour counts must not include a point at the
 * site. */
double sim_pattern_log_interaction(sim_pattern *pattern, const sim_neighbourhood *neighbours);

/* These take the point at a neighbourhood's site out of its neighbours' counts, and put point `id`
 * into them. They do nothing if the model counts no neighbours. */
void sim_pattern_uncount(sim_pattern *pattern, const sim_neighbourhood *neighbours);
void sim_pattern_count(sim_pattern *pattern, const sim_neighbourhood *neighbours, uint32_t id);

/* Birth, shift and death. If the model counts neighbours, pattern->to must be the new site's
 * neighbourhood, and a point that is moved or removed must have been uncounted. The last point
 * takes a removed one's id. */
bool sim_pattern_add(sim_pattern *pattern, const sim_site *site, sim_error *err);
bool sim_pattern_move(sim_pattern *pattern, uint32_t id, const sim_site *site, sim_error *err);
bool sim_pattern_remove(sim_pattern *pattern, uint32_t id, sim_error *err);

/* Whether a point's conditional intensity given the others is 0, as within a hard core. */
bool sim_pattern_forbids(sim_pattern *pattern, uint32_t id);

/* How many other points lie within a factor's r of a point. The model must count neighbours. */
static inline uint32_t sim_pattern_neighbour_count(const sim_pattern *pattern, uint32_t id,
                                                   const sim_higher_order *factor)
{
    const sim_gibbs *gibbs = pattern->gibbs;
    return pattern->neighbour_counts
        .at[id * gibbs->higher_order_count + (size_t)(factor - gibbs->higher_order)];
}

#endif
