/* Probability distributions on the numbers from 0 up. Any number of threads may use one. */
#ifndef SIM_STAT_DISTRIBUTION_DISTRIBUTION_H
#define SIM_STAT_DISTRIBUTION_DISTRIBUTION_H

#include "field/field.h"
#include "random/rng.h"

/* A distribution embeds this first in a struct of its own. */
typedef struct sim_distribution sim_distribution;
struct sim_distribution {
    bool discrete;      /* its values are whole */
    double least, most; /* of its values */
    double typical;     /* where a search for a quantile starts */

    /* `density`, `tail` and `draw` return NaN if they fail. They get only values of x that can
     * occur, and `tail` never gets the greatest. `tail` is P(X <= x), or if `upper` P(X > x), with
     * its full precision when small. */
    double (*density)(const sim_distribution *self, double x, sim_error *err);
    double (*tail)(const sim_distribution *self, double x, bool upper, sim_error *err);
    double (*draw)(const sim_distribution *self, sim_rng *rng, sim_error *err);

    /* `prepare` and `destroy` may be NULL. All but `draw` need `prepare` to have been called. */
    bool (*prepare)(sim_distribution *self, sim_error *err);
    void (*destroy)(sim_distribution *self);
};

/* The distance to the kth nearest point of a Poisson process. */
sim_distribution *sim_knn_distribution(double k, double dim, double lambda, sim_error *err);
/* Poisson, with the mean invlink(Z) for a normal Z. `invlink` is borrowed, and is evaluated with
 * both its columns set to Z. `order` is that of a Gauss-Hermite rule, or 0 for adaptive
 * integration. */
sim_distribution *sim_mixpois_distribution(double mu, double sd, const sim_field *invlink,
                                           size_t order, sim_error *err);
/* The law of X = U^(1/zeta) (1 + X), with U uniform. */
sim_distribution *sim_pakes_distribution(double zeta, sim_error *err);
/* Poisson, given that it is at least `minimum`. */
sim_distribution *sim_poistrunc_distribution(double lambda, double minimum, sim_error *err);
/* The points in `mu` cells of the cell process, where a cell holds 0, 1 or `most`. */
sim_distribution *sim_cellnumber_distribution(double most, double mu, sim_error *err);
void sim_distribution_free(sim_distribution *distribution);

/* The density, or the mass if the distribution is discrete, at any x but NaN. NaN if it fails. */
double sim_density(const sim_distribution *distribution, double x, sim_error *err);
/* P(X <= x), or if `upper` P(X > x), at any x but NaN. NaN if it fails. */
double sim_tail(const sim_distribution *distribution, double x, bool upper, sim_error *err);
/* The least x with P(X <= x) >= p, or if `upper` with P(X > x) <= p, for any p from 0 to 1. NaN if
 * it fails. */
double sim_quantile(const sim_distribution *distribution, double p, bool upper, sim_error *err);

/* E[1/N | N > 0] for N Poisson. At a mean of 0 it is the limit, 1. */
double sim_poisson_reciprocal_moment(double mean);

#endif
