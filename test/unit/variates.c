/* Each variate's distribution, against GSL's distribution functions. */
#include "random/variates.h"
#include "core/memory.h"
#include "random/alias.h"
#include "random/poisson.h"
#include "support/check.h"

#include <gsl/gsl_cdf.h>

enum { DRAWS = 400000, CUTS = 41 };

typedef struct {
    const char *name;
    double (*draw)(sim_rng *rng, double a, double b);
    double (*cdf)(double x, double a, double b);
    double a, b, mean, deviation;
} law;

#define LAW(name, value, probability)                           \
    static double draw_##name(sim_rng *rng, double a, double b) \
    {                                                           \
        (void)b;                                                \
        return value;                                           \
    }                                                           \
    static double cdf_##name(double x, double a, double b)      \
    {                                                           \
        (void)b;                                                \
        return probability;                                     \
    }

LAW(uniform, sim_uniform_in(rng, 0, a), gsl_cdf_flat_P(x, 0, a))
LAW(below, (double)sim_uniform_below(rng, (uint64_t)a), gsl_cdf_flat_P(floor(x) + 1, 0, a))
LAW(normal, a *sim_normal(rng), gsl_cdf_gaussian_P(x, a))
LAW(exponential, a *sim_exponential(rng), gsl_cdf_exponential_P(x, a))
LAW(gamma, sim_gamma(rng, a), gsl_cdf_gamma_P(x, a, 1))
LAW(poisson, sim_poisson(rng, a),
    x<0 ? 0 : a> 1e9 ? gsl_cdf_gaussian_P(x - a, sqrt(a)) : gsl_cdf_poisson_P((unsigned)x, a))
LAW(binomial, sim_binomial(rng, b, a),
    x<0 ? 0 : b> 1e9 ? gsl_cdf_gaussian_P(x - a * b, sqrt(b *a *(1 - a)))
                     : gsl_cdf_binomial_P((unsigned)x, a, (unsigned)b))

static double cut(const law *l, int i)
{
    return l->mean + l->deviation * (i - (CUTS - 1) / 2.0) / 5;
}

/* The largest error of the empirical distribution function, in standard errors. */
static double worst(const law *l, const long *below, double a)
{
    double z = 0;
    for (int i = 0; i < CUTS; i++) {
        const double p = l->cdf(cut(l, i), a, l->b);
        z = fmax(z, fabs((double)below[i] - DRAWS * p) / sqrt(DRAWS * p * (1 - p) + 1));
    }
    return z;
}

static void check_law(law l, sim_rng *rng)
{
    long below[CUTS + 1] = {0};
    for (long n = 0; n < DRAWS; n++) {
        const double x = l.draw(rng, l.a, l.b);
        int first = 0;
        while (first < CUTS && x > cut(&l, first))
            first++;
        below[first]++;
    }
    for (int i = 1; i < CUTS; i++)
        below[i] += below[i - 1];
    CHECK(worst(&l, below, l.a) < 4.5, "%s(%g, %g) is out by %.1f", l.name, l.a, l.b,
          worst(&l, below, l.a));
    CHECK(worst(&l, below, 0.97 * l.a) > 4.5, "the test of %s(%g, %g) is too weak", l.name, l.a,
          l.b);
}

/* The ziggurats' tails have code of their own. */
static void check_tails(sim_rng *rng)
{
    enum { MANY = 20000000 };
    double normal[2] = {0}, exponential[2] = {0};
    for (long n = 0; n < MANY; n++) {
        const double z = fabs(sim_normal(rng)), e = sim_exponential(rng);
        for (int i = 0; i < 2; i++) {
            normal[i] += z > 3.7 + 0.4 * i;
            exponential[i] += e > 7.8 + 2 * i;
        }
    }
    for (int i = 0; i < 2; i++) {
        const double n = MANY * 2 * gsl_cdf_ugaussian_Q(3.7 + 0.4 * i),
                     e = MANY * exp(-7.8 - 2 * i);
        CHECK(fabs(normal[i] - n) < 4 * sqrt(n), "%g in the normal tail, not %g", normal[i], n);
        CHECK(fabs(exponential[i] - e) < 4 * sqrt(e), "%g in the exponential tail, not %g",
              exponential[i], e);
    }
}

/* An even comb of uniforms gives each item its share, and none to an item of no weight. */
static void check_alias(void)
{
    const double weights[] = {0, 3, 0.001, 0, 7, 1, 1, 0.25, 0};
    double picks[SIM_COUNT(weights)] = {0};
    sim_alias alias;
    MUST(sim_alias_init(&alias, weights, SIM_COUNT(weights), &check_error));
    for (long n = 0; n < DRAWS; n++)
        picks[sim_alias_pick(&alias, (double)n / DRAWS)]++;
    for (size_t i = 0; i < SIM_COUNT(weights); i++)
        CHECK(fabs(picks[i] - DRAWS * weights[i] / 12.251) <= (weights[i] > 0 ? 9 : 0),
              "item %zu came %g times", i, picks[i]);
    sim_alias_free(&alias);
}

static void check_poisson_sampler(double mean, sim_rng rng)
{
    sim_poisson_sampler sampler;
    sim_poisson_sampler_init(&sampler, mean);
    sim_rng same = rng;
    long unlike = 0;
    for (long n = 0; n < DRAWS; n++)
        unlike += sim_poisson_sample(&sampler, &rng) != sim_poisson(&same, mean);
    CHECK(unlike == 0, "the sampler of mean %g differs from sim_poisson %ld times", mean, unlike);
}

#define OF(name) #name, draw_##name, cdf_##name

int main(void)
{
    sim_rng rng = sim_stream(sim_key_root(1, "variates"));
    check_law((law){OF(uniform), 3, 0, 1.5, 0.4}, &rng);
    check_law((law){OF(below), 37, 0, 18, 5}, &rng);
    check_law((law){OF(normal), 2, 0, 0, 2}, &rng);
    check_law((law){OF(exponential), 1, 0, 4, 1}, &rng);
    const double shapes[] = {0.3, 1, 2.5, 400}, means[] = {0.3, 4, 9.99, 10, 33.3, 1e4, 1e15};
    for (size_t i = 0; i < SIM_COUNT(shapes); i++)
        check_law((law){OF(gamma), shapes[i], 0, shapes[i], sqrt(shapes[i])}, &rng);
    for (size_t i = 0; i < SIM_COUNT(means); i++)
        check_law((law){OF(poisson), means[i], 0, means[i], sqrt(means[i])}, &rng);
    const double binomials[][2] = {{0.3, 1},   {0.2, 30},   {0.5, 20},
                                   {0.9, 500}, {1e-3, 1e5}, {0.4, 1e14}};
    for (size_t i = 0; i < SIM_COUNT(binomials); i++) {
        const double p = binomials[i][0], n = binomials[i][1];
        check_law((law){OF(binomial), p, n, n * p, sqrt(n * p * (1 - p))}, &rng);
    }
    for (size_t i = 0; i < SIM_COUNT(means); i++)
        check_poisson_sampler(means[i], rng);
    check_tails(&rng);
    check_alias();
    return 0;
}
