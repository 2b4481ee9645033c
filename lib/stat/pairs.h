/* Sums over the close pairs of an estimate, weighted for edge effects. */
#ifndef SIM_STAT_PAIRS_H
#define SIM_STAT_PAIRS_H

#include "stat/estimate.h"

/* The sums up to one step. K needs the weight of the pairs, and with the border correction the mass
 * of the points that count. Epanechnikov's kernel is a quadratic, so smoothing needs the weight
 * times the distance and its square. */
typedef enum { SIM_WEIGHT, SIM_MOMENT_1, SIM_MOMENT_2, SIM_CENTRES = SIM_MOMENT_1 } sim_pair_term;

/* The caller sets the first two members. */
typedef struct {
    sim_steps steps;
    bool moments;
    size_t terms;
    double *sums; /* by pair of types, term and step; after the last step is a place for the rest */
} sim_pair_sums;

bool sim_sum_pairs(sim_pair_sums *self, const sim_estimate *estimate, sim_error *err);
void sim_pair_sums_free(sim_pair_sums *self);

/* Where a term starts in the sums. A pair of types is numbered from * types + to. */
static inline size_t sim_pair_sums_place(const sim_pair_sums *self, size_t pair, sim_pair_term term)
{
    return (pair * self->terms + term) * (self->steps.count + 1);
}

#endif
