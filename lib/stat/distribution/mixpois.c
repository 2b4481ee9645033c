/* The mixed Poisson distribution: Poisson with the mean invlink(Z), for Z normal. A negative mean
 * counts as 0. Each probability is the Poisson one, averaged over Z. */
#include "random/variates.h"
#include "stat/distribution/distribution.h"
#include "stat/distribution/normal_mean.h"
#include "stat/distribution/poisson_tail.h"

typedef struct {
    sim_distribution distribution;
    double mu, sd;
    const sim_field *invlink;
    size_t order;
    sim_normal_rule rule;
} mixpois;

typedef enum { EQUAL, AT_MOST, ABOVE } relation;

typedef struct {
    sim_integrand integrand;
    relation relation;
    double count;
} event;

static double probability(const event *self, double mean)
{
    if (self->relation != EQUAL)
        return exp(sim_poisson_log_tail(self->count, mean, self->relation == ABOVE));
    return isinf(mean) || mean == 0 ? mean == self->count
                                    : exp(sim_poisson_log_mass(self->count, mean));
}

/* Replaces Poisson means with the event's probabilities, and returns whether they step over its
 * peak. Against the square root of the mean, a Poisson mass is a peak of width about 1 at the root
 * of the count. */
static bool to_probabilities(const sim_integrand *integrand, double *values, size_t count)
{
    const event *self = (const event *)integrand;
    bool missed_peak = false;
    double last = NAN;
    for (size_t i = 0; i < count; i++) {
        const double mean = values[i] < 0                       ? 0
                            : values[i] > SIM_MOST_POISSON_MEAN ? INFINITY
                                                                : values[i];
        const double offset = sqrt(mean) - sqrt(self->count);
        missed_peak |= offset * last < 0 && fabs(offset - last) > 1;
        last = offset;
        values[i] = isnan(mean) ? mean : probability(self, mean);
    }
    return missed_peak;
}

static double average(const sim_distribution *distribution, relation how, double count,
                      sim_error *err)
{
    const mixpois *self = (const mixpois *)distribution;
    const event what = {{self->invlink, to_probabilities}, how, count};
    return sim_normal_mean(&self->rule, &what.integrand, err);
}

static double density(const sim_distribution *distribution, double k, sim_error *err)
{
    return average(distribution, EQUAL, k, err);
}

static double tail(const sim_distribution *distribution, double k, bool upper, sim_error *err)
{
    return average(distribution, upper ? ABOVE : AT_MOST, k, err);
}

static double link_at(const sim_field *invlink, double z)
{
    return sim_field_at(invlink, (const double[]){z, z}, 2, NULL);
}

static double draw(const sim_distribution *distribution, sim_rng *rng, sim_error *err)
{
    const mixpois *self = (const mixpois *)distribution;
    const double z = self->mu + self->sd * sim_normal(rng);
    const double mean = link_at(self->invlink, z);
    if (mean < INFINITY)
        return sim_poisson(rng, sim_max(mean, 0));
    sim_fail(err, "%s is %s at x = %.10g", self->invlink->name,
             isnan(mean) ? "not a number" : "infinite", z);
    return NAN;
}

static bool prepare(sim_distribution *distribution, sim_error *err)
{
    mixpois *self = (mixpois *)distribution;
    return sim_normal_rule_init(&self->rule, self->mu, self->sd, self->order, err);
}

sim_distribution *sim_mixpois_distribution(double mu, double sd, const sim_field *invlink,
                                           size_t order, sim_error *err)
{
    mixpois *self = SIM_NEW(mixpois, 1, err);
    if (!self)
        return NULL;
    *self = (mixpois){.mu = mu, .sd = sd, .invlink = invlink, .order = order};
    self->distribution = (sim_distribution){
        .discrete = true,
        .most = INFINITY,
        .typical = sim_max(link_at(invlink, mu), 0),
        .density = density,
        .tail = tail,
        .draw = draw,
        .prepare = prepare,
    };
    return &self->distribution;
}
