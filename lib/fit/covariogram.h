/* What clustering adds to the variance of a trend's score:
 *
 *     E = the double integral of q(u) q(v)' lambda(u) lambda(v) (g(u - v) - 1).
 *
 * That is the integral of C(r) d(K(r) - pi r^2), where C is the cross-correlation of the functions
 * q lambda, averaged over directions. C is found by FFT, and does not depend on g, whose scale may
 * so be far below a cell's. */
#ifndef SIM_FIT_COVARIOGRAM_H
#define SIM_FIT_COVARIOGRAM_H

#include "fit/poisson.h"
#include "fit/second_order.h"

/* A plan's `cells` must be a multiple of the first. */
enum { SIM_COVARIOGRAM_CELLS = 128, SIM_COVARIOGRAM_RINGS = 256 };

/* free(covariogram.mean) ends it. */
typedef struct {
    size_t width;
    double r[SIM_COVARIOGRAM_RINGS + 1];
    double *mean; /* C on each ring, for each pair of statistics j >= k in turn */
} sim_covariogram;

bool sim_covariogram_init(sim_covariogram *covariogram, const sim_poisson_plan *plan,
                          const sim_loglinear *fit, sim_error *err);

/* Sets E, for an intensity that is `factor` times the one that the covariogram was made with. */
void sim_covariogram_excess(const sim_covariogram *covariogram, double factor,
                            const sim_cox_family *family, sim_clustering clustering,
                            sim_square_matrix *excess);

#endif
