/* The distance R to the kth nearest point of a Poisson process in d dimensions. R <= r just when
 * the ball of radius r holds k points or more, and its count is Poisson with mean (r / s)^d, where
 * s is the radius of a ball that expects one point. So (R / s)^d is Gamma(k). */
#include "random/variates.h"
#include "stat/distribution/distribution.h"
#include "stat/distribution/poisson_tail.h"

typedef struct {
    sim_distribution distribution;
    double k, dim;
    long double log_scale; /* its round-off is magnified d sqrt(k) times */
} knn;

static long double log_mean_count(const knn *self, double r)
{
    return self->dim * (logl(r) - self->log_scale);
}

/* The density at r is d k P(N = k) / r, where N is the count in the ball of radius r. */
static double density(const sim_distribution *distribution, double r, sim_error *err)
{
    (void)err;
    const knn *self = (const knn *)distribution;
    if (r == 0)
        return self->k * self->dim == 1 ? (double)expl(-self->log_scale) : 0;
    const long double log_mean = log_mean_count(self, r);
    const double mean = (double)expl(log_mean), least = 1e-200;
    if (isinf(mean))
        return 0;
    const double shortfall = mean < least ? self->k * ((double)log_mean - log(least)) : 0;
    return exp(log(self->dim * self->k) - log(r) + shortfall +
               sim_poisson_log_mass(self->k, sim_max(mean, least)));
}

static double tail(const sim_distribution *distribution, double r, bool upper, sim_error *err)
{
    (void)err;
    const knn *self = (const knn *)distribution;
    return exp(sim_poisson_log_tail(self->k - 1, (double)expl(log_mean_count(self, r)), !upper));
}

static double radius_for(const knn *self, double mean_count)
{
    return exp((double)self->log_scale + log(mean_count) / self->dim);
}

static double draw(const sim_distribution *distribution, sim_rng *rng, sim_error *err)
{
    (void)err;
    const knn *self = (const knn *)distribution;
    return radius_for(self, sim_gamma(rng, self->k));
}

sim_distribution *sim_knn_distribution(double k, double dim, double lambda, sim_error *err)
{
    knn *self = SIM_NEW(knn, 1, err);
    if (!self)
        return NULL;
    int sign;
    const long double log_ball = dim / 2 * logl(M_PIl) - lgammal_r(dim / 2 + 1, &sign);
    *self = (knn){.k = k, .dim = dim, .log_scale = -(logl(lambda) + log_ball) / dim};
    self->distribution = (sim_distribution){
        .most = INFINITY,
        .typical = radius_for(self, k),
        .density = density,
        .tail = tail,
        .draw = draw,
    };
    return &self->distribution;
}
