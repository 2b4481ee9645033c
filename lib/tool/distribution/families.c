#include "tool/distribution/families.h"

#include "process/poisson/lattice.h"
#include "stat/distribution/normal_mean.h"

#include <strings.h>

enum { USUAL_ORDER = 5, LONGEST_CYCLE = 1000000 };

#define AT(member) SIM_AT(sim_family_values, member)

const sim_param sim_family_params[] = {
    {"k", "K", "knn: the neighbour's rank", AT(k), .preset = "1", .range = SIM_COUNT_FROM_1},
    {"d", "D", "knn: the dimension", AT(dim), .preset = "2", .range = SIM_COUNT_FROM_1},
    {"lambda", "L,...", "poistrunc: the Poisson means, required; knn: the intensity", AT(lambda),
     .preset = "1", .range = SIM_NOT_NEGATIVE},
    {"minimum", "M,...", "poistrunc: the least values", AT(minimum), .preset = "1",
     .range = SIM_COUNT_FROM_0},
    {"method", "harding|transform", "poistrunc: how to draw values", AT(method),
     .preset = "harding"},
    {"zeta", "Z", "pakes: the mean", AT(zeta), .range = SIM_NOT_NEGATIVE},
    {"nmax", "N", "cellnumber: the points in a crowded cell", AT(nmax),
     .preset = SIM_SPELL(SIM_USUAL_CELL_MAXIMUM), .range = SIM_COUNT_FROM_2},
    {"mu", "MU", "mixpois, gauss-hermite: the normal's mean; cellnumber: the mean", AT(mu),
     .absent = NAN},
    {"sd", "SD", "mixpois, gauss-hermite: the normal's standard deviation", AT(sd), .absent = 1,
     .range = SIM_NOT_NEGATIVE},
    {"invlink", "F", "mixpois: exp, identity, or an expression in x", AT(invlink), .preset = "exp"},
    {"order", "N", "mixpois, gauss-hermite: use N Gauss-Hermite nodes", AT(order),
     .range = SIM_COUNT_FROM_1},
    {"ghorder", "N", "the same as --order", AT(ghorder), .range = SIM_COUNT_FROM_1},
    {"adaptive", NULL, "gauss-hermite: integrate to full accuracy", AT(adaptive),
     .excludes = "order,ghorder"},
    {0},
};

static double mu_or(const sim_family_values *given, double usual)
{
    return isnan(given->mu) ? usual : given->mu;
}

/* 0 if none was given. */
static size_t order_of(const sim_family_values *given)
{
    return (size_t)(given->order > 0 ? given->order : given->ghorder);
}

static sim_field *compile(const sim_call *call, const char *name, const char *text, sim_error *err)
{
    const sim_record variables = {.columns = {(const char *[]){"x", "z"}, 2}, .dim = 2};
    sim_scope scope = sim_call_scope(call);
    scope.table = &variables;
    return sim_field_parse(name, text, &scope, err);
}

static bool require_positive(const char *name, double value, sim_error *err)
{
    return value > 0 || sim_misuse(err, "`%s` must be a positive number, not %g", name, value);
}

enum { KNN, MIXPOIS, PAKES, POISTRUNC, CELLNUMBER, DISTRIBUTIONS };

static const struct {
    const char *name;
    const char *parameters[5];
    size_t required; /* how many of them, from the first */
} families[] = {
    [KNN] = {"knn", {"k", "d", "lambda"}},
    [MIXPOIS] = {"mixpois", {"mu", "sd", "invlink", "order", "ghorder"}, 2},
    [PAKES] = {"pakes", {"zeta"}, 1},
    [POISTRUNC] = {"poistrunc", {"lambda", "minimum", "method"}, 1},
    [CELLNUMBER] = {"cellnumber", {"nmax", "mu"}},
    {"recip-enzpois", {"mu"}},
    {"gauss-hermite", {"mu", "sd", "order", "ghorder", "adaptive"}},
};

static size_t family_named(const char *name)
{
    size_t family = 0;
    while (family < SIM_COUNT(families) && strcasecmp(families[family].name, name) != 0)
        family++;
    return family;
}

static sim_distribution *make(size_t family, size_t turn, const sim_family_values *given,
                              const sim_field *link, sim_error *err)
{
    const double lambda = given->lambda.at[turn % given->lambda.size];
    switch (family) {
    case KNN:
        return require_positive("lambda", lambda, err)
                   ? sim_knn_distribution(given->k, given->dim, lambda, err)
                   : NULL;
    case MIXPOIS:
        return sim_mixpois_distribution(given->mu, given->sd, link, order_of(given), err);
    case PAKES:
        return sim_pakes_distribution(given->zeta, err);
    case POISTRUNC:
        return sim_poistrunc_distribution(lambda, given->minimum.at[turn % given->minimum.size],
                                          err);
    default:
        return require_positive("mu", mu_or(given, 1), err)
                   ? sim_cellnumber_distribution(given->nmax, mu_or(given, 1), err)
                   : NULL;
    }
}

static bool has_parameter(size_t family, const char *name)
{
    const char *const *parameters = families[family].parameters;
    for (size_t i = 0; i < SIM_COUNT(families->parameters) && parameters[i]; i++)
        if (strcmp(parameters[i], name) == 0)
            return true;
    return false;
}

bool sim_check_family_params(const sim_call *call, const char *name, sim_error *err)
{
    const size_t family = family_named(name);
    for (const sim_param *param = sim_family_params; param->name; param++)
        if (sim_given(call, param->name) && !has_parameter(family, param->name))
            return sim_misuse(err, "`%s` is not a parameter of %s", param->name, name);
    for (size_t i = 0; i < families[family].required; i++)
        if (!sim_given(call, families[family].parameters[i]))
            return sim_misuse(err, "%s needs `%s`", name, families[family].parameters[i]);
    return true;
}

bool sim_distribution_named(const sim_family_values *given, const sim_call *call, const char *name,
                            sim_named_distribution *out, sim_error *err)
{
    const size_t family = family_named(name);
    if (family >= DISTRIBUTIONS)
        return sim_misuse(
            err,
            "the distribution must be one of knn|mixpois|pakes|poistrunc|cellnumber, not \"%.80s\"",
            name);
    const char *invlink = given->invlink;
    const bool identity = strcasecmp(invlink, "identity") == 0 || strcmp(invlink, "I") == 0;
    const char *link = identity ? "x" : strcasecmp(invlink, "exp") == 0 ? "exp(x)" : invlink;
    if (!sim_check_family_params(call, name, err) ||
        !(out->invlink = compile(call, "invlink", link, err)))
        return false;
    if (family != POISTRUNC && given->lambda.size > 1)
        return sim_misuse(err, "only poistrunc takes a list as `lambda`");
    do { /* each list is recycled, until they start together again */
        if (out->cycle.size == LONGEST_CYCLE)
            return sim_misuse(err, "`lambda` and `minimum` make more than %d pairs", LONGEST_CYCLE);
        if (!SIM_RESERVE(out->cycle, out->cycle.size + 1, err) ||
            !(out->cycle.at[out->cycle.size] =
                  make(family, out->cycle.size, given, out->invlink, err)))
            return false;
    } while (++out->cycle.size % given->lambda.size || out->cycle.size % given->minimum.size);
    return true;
}

void sim_named_distribution_free(sim_named_distribution *distribution)
{
    for (size_t i = 0; i < distribution->cycle.size; i++)
        sim_distribution_free(distribution->cycle.at[i]);
    free(distribution->cycle.at);
    sim_field_free(distribution->invlink);
}

double sim_gauss_hermite(const sim_family_values *given, const sim_call *call, const char *text,
                         sim_error *err)
{
    const size_t nodes = order_of(given) > 0 || given->adaptive ? order_of(given) : USUAL_ORDER;
    sim_field *field = compile(call, "the expression", text, err);
    sim_normal_rule rule;
    const bool ok = field && sim_normal_rule_init(&rule, mu_or(given, 0), given->sd, nodes, err);
    const double mean = ok ? sim_normal_mean(&rule, &(sim_integrand){field}, err) : NAN;
    sim_field_free(field);
    return mean;
}
