#include "process/cox/covariance.h"

#include "core/numeric.h"

static bool check(const char *name, double value, bool wanted, double most, sim_error *err)
{
    if (isnan(value))
        return !wanted || sim_misuse(err, "this model needs `%s`", name);
    if (!wanted)
        return sim_misuse(err, "this model takes no `%s`", name);
    return (value > 0 && value <= most) ||
           sim_misuse(err, "`%s` must be above 0, and at most %g, not %g", name, most, value);
}

bool sim_covariance_init(sim_covariance *covariance, sim_arena *arena, sim_error *err)
{
    const sim_covariance_kind kind = covariance->kind;
    if (!check("scale", covariance->scale, true, INFINITY, err) ||
        !check("alpha", covariance->alpha, kind == SIM_STABLE || kind == SIM_GENCAUCHY, 2, err) ||
        !check("beta", covariance->beta, kind == SIM_GENCAUCHY, INFINITY, err) ||
        !check("nu", covariance->nu, kind == SIM_MATERN, SIM_BESSEL_MOST_ORDER, err))
        return false;
    if (kind != SIM_MATERN)
        return true;
    sim_bessel *table = sim_arena_take(arena, sizeof *table, err);
    if (table)
        sim_bessel_init(table, covariance->nu, covariance->nu);
    covariance->bessel = table;
    return table;
}

double sim_correlation(const sim_covariance *covariance, double r)
{
    const double z = r / covariance->scale;
    switch (covariance->kind) {
    case SIM_EXPONENTIAL:
        return exp(-z);
    case SIM_GAUSS:
        return exp(-z * z);
    case SIM_STABLE:
        return exp(-pow(z, covariance->alpha));
    case SIM_GENCAUCHY:
        return pow(1 + pow(z, covariance->alpha), -covariance->beta / covariance->alpha);
    default:
        return exp(sim_bessel_log(covariance->bessel, 2 * covariance->nu * z * z));
    }
}
