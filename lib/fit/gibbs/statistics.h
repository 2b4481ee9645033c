/* The statistics of a Gibbs family at a site, given a pattern: log I is an offset, plus the sum of
 * each coefficient times its statistic. They come from the samplers' own interactions. */
#ifndef SIM_FIT_GIBBS_STATISTICS_H
#define SIM_FIT_GIBBS_STATISTICS_H

#include "fit/gibbs/family.h"
#include "fit/trend.h"
#include "process/gibbs/interaction/pattern.h"

/* It serves one thread, and must not move. */
typedef struct {
    const sim_gibbs_family *family;
    sim_gibbs usual;
    sim_pattern pattern;
    uint32_t hidden;
    const sim_term *neutral;                     /* the member whose coefficients are all 0 */
    const sim_term *alone[SIM_MAX_COEFFICIENTS]; /* each one's term, with only it not 0 */
    const sim_higher_order *factor[SIM_MAX_COEFFICIENTS]; /* or its factor, if not pairwise */

    double radius;    /* no farther point counts */
    sim_breaks jumps; /* the distances from a point at which log I may jump */
    bool stepped;     /* it changes nowhere else */
    double detail;    /* the length over which it changes, as a radius */
    sim_arena arena;
} sim_statistics;

/* The sites must be in order of y. The statistics must be freed even if this fails. */
bool sim_statistics_init(sim_statistics *self, const sim_gibbs_family *family,
                         const double *distances, const sim_sites *sites, const sim_window *window,
                         sim_error *err);
void sim_statistics_free(sim_statistics *self);

/* Leaves one point out of the pattern until the next call, or none for SIM_NO_ID. */
void sim_statistics_hide(sim_statistics *self, uint32_t id);
/* Sets the statistics at a site, and returns the offset. If that is -Inf, as in a hard core, the
 * statistics mean nothing. */
double sim_statistics_at(sim_statistics *self, const sim_site *site, double *statistics);

/* How many points were within the radius of the last site. */
static inline size_t sim_statistics_neighbours(const sim_statistics *self)
{
    return self->pattern.from.count;
}

#endif
