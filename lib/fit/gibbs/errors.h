/* The variance of the pseudolikelihood's score, in excess of the information. With statistics v,
 * and D the change in v(w) that a point at u makes, it is the expectation of
 *
 *     the double integral of v(u) v(w)' (lambda(u) lambda(w) - lambda(u, w)) + D D' lambda(u, w)
 *
 * (Coeurjolly and Rubak 2013). They estimate it by a sum over pairs of points, which sees nothing
 * of a hard core. Here the Georgii-Nguyen-Zessin formula is used once instead of twice: u runs over
 * the points, and w is integrated over a disc about each. */
#ifndef SIM_FIT_GIBBS_ERRORS_H
#define SIM_FIT_GIBBS_ERRORS_H

#include "fit/gibbs/statistics.h"

typedef struct {
    sim_statistics *statistics;
    const sim_trend *trend;
    const sim_window *region;
    const sim_block *points; /* those in the region; a row's weight is its site's number */
    const sim_design *design;
    const size_t *place;       /* of each of the design's statistics, among them all */
    const double *coefficient; /* of them all */
} sim_gibbs_score;

/* Sets the excess, for the design's standard statistics. */
void sim_gibbs_score_excess(const sim_gibbs_score *score, sim_square_matrix *excess);

#endif
