#include "cli/distribution.h"

#include "stat/distribution/normal_mean.h"

enum { USUAL_ORDER = 5 };
enum { HARDING, TRANSFORM };

/* NaN is for a parameter whose default depends on the distribution. */
static double k = 1, dim = 2, lambda = NAN, mu = NAN, sd = NAN, zeta, minimum = 1, most = 10, order;
static const char *invlink = "exp";
static int method = HARDING;
static bool adaptive;

const cli_option cli_distribution_options[] = {
    {"k", "K", "knn: the neighbour's rank; default 1", .number = &k, .range = CLI_COUNT_FROM_1},
    {"d", "D", "knn: the dimension; default 2", .number = &dim, .range = CLI_COUNT_FROM_1},
    {"lambda", "L", "knn: the intensity, default 1; poistrunc: the Poisson mean", .number = &lambda,
     .range = CLI_NOT_NEGATIVE},
    {"minimum", "M", "poistrunc: the least value; default 1", .number = &minimum,
     .range = CLI_COUNT},
    {"method", "harding|transform", "poistrunc: how to draw values", .choice = &method},
    {"zeta", "Z", "pakes: the mean", .number = &zeta, .range = CLI_NOT_NEGATIVE},
    {"nmax", "N", "cellnumber: the points in a crowded cell; default 10", .number = &most,
     .range = CLI_COUNT_FROM_2},
    {"mu", "MU", "mixpois, gauss-hermite: the normal's mean; cellnumber: the mean", .number = &mu},
    {"sd", "SD", "mixpois, gauss-hermite: the normal's standard deviation", .number = &sd,
     .range = CLI_NOT_NEGATIVE},
    {"invlink", "F", "mixpois: exp, identity, or an expression in x", .text = &invlink},
    {"order", "N", "mixpois, gauss-hermite: use N Gauss-Hermite nodes", .number = &order,
     .range = CLI_COUNT_FROM_1},
    {"ghorder", "N", "the same as --order", .number = &order, .range = CLI_COUNT_FROM_1},
    {"adaptive", NULL, "gauss-hermite: integrate to full accuracy", .flag = &adaptive,
     .excludes = "order,ghorder"},
    {0},
};

static double given_or(double value, double usual)
{
    return isnan(value) ? usual : value;
}

static sim_field *compile(const cli_session *session, const char *name, const char *text,
                          sim_error *err)
{
    const sim_record variables = {.columns = {(const char *[]){"x", "z"}, 2}, .dim = 2};
    const sim_scope scope = {session->bindings.at, session->bindings.size, &variables};
    return sim_field_parse(name, text, &scope, err);
}

static bool require_positive(const char *name, double value, sim_error *err)
{
    return value > 0 || sim_misuse(err, "--%s must be a positive number, not %g", name, value);
}

static sim_distribution *make_knn(sim_field *link, sim_error *err)
{
    (void)link;
    return require_positive("lambda", given_or(lambda, 1), err)
               ? sim_knn_distribution(k, dim, given_or(lambda, 1), err)
               : NULL;
}

static sim_distribution *make_mixpois(sim_field *link, sim_error *err)
{
    return sim_mixpois_distribution(mu, sd, link, (size_t)order, err);
}

static sim_distribution *make_pakes(sim_field *link, sim_error *err)
{
    (void)link;
    return sim_pakes_distribution(zeta, err);
}

static sim_distribution *make_poistrunc(sim_field *link, sim_error *err)
{
    (void)link;
    return sim_poistrunc_distribution(lambda, minimum, err);
}

static sim_distribution *make_cellnumber(sim_field *link, sim_error *err)
{
    (void)link;
    return require_positive("mu", given_or(mu, 1), err)
               ? sim_cellnumber_distribution(most, given_or(mu, 1), err)
               : NULL;
}

typedef struct {
    const char *name;
    const char *parameters[5];
    size_t required; /* how many of them, from the first */
    sim_distribution *(*make)(sim_field *link, sim_error *err);
} family;

static const family families[] = {
    {"knn", {"k", "d", "lambda"}, 0, make_knn},
    {"mixpois", {"mu", "sd", "invlink", "order", "ghorder"}, 2, make_mixpois},
    {"pakes", {"zeta"}, 1, make_pakes},
    {"poistrunc", {"lambda", "minimum", "method"}, 1, make_poistrunc},
    {"cellnumber", {"nmax", "mu"}, 0, make_cellnumber},
    {"recip-enzpois", {"mu"}},
    {"gauss-hermite", {"mu", "sd", "order", "ghorder", "adaptive"}},
};

static const family *family_named(const char *name)
{
    for (size_t i = 0; i < SIM_COUNT(families); i++)
        if (strcmp(families[i].name, name) == 0)
            return &families[i];
    return NULL;
}

static bool has_parameter(const family *self, const char *name)
{
    for (size_t i = 0; i < SIM_COUNT(self->parameters) && self->parameters[i]; i++)
        if (strcmp(self->parameters[i], name) == 0)
            return true;
    return false;
}

bool cli_check_parameters(const cli_session *session, const char *name, sim_error *err)
{
    const family *self = family_named(name);
    for (const cli_option *option = cli_distribution_options; option->name; option++)
        if (cli_given(session, option->name) && !has_parameter(self, option->name))
            return sim_misuse(err, "--%s is not a parameter of %s", option->name, name);
    for (size_t i = 0; i < self->required; i++)
        if (!cli_given(session, self->parameters[i]))
            return sim_misuse(err, "%s needs --%s", name, self->parameters[i]);
    return true;
}

bool cli_distribution_named(const cli_session *session, const char *name, cli_distribution *out,
                            sim_error *err)
{
    const family *self = family_named(name);
    if (!self || !self->make)
        return sim_misuse(err,
                          "the distribution must be one of knn|mixpois|pakes|poistrunc|cellnumber, "
                          "not \"%.80s\"",
                          name);
    const bool identity = strcmp(invlink, "identity") == 0 || strcmp(invlink, "I") == 0;
    const char *link = identity ? "x" : strcmp(invlink, "exp") == 0 ? "exp(x)" : invlink;
    out->by_quantile = method == TRANSFORM;
    return cli_check_parameters(session, name, err) &&
           (out->invlink = compile(session, "invlink", link, err)) &&
           (out->distribution = self->make(out->invlink, err));
}

void cli_distribution_free(cli_distribution *distribution)
{
    sim_distribution_free(distribution->distribution);
    sim_field_free(distribution->invlink);
}

double cli_normal_mean(const cli_session *session, const char *text, sim_error *err)
{
    const size_t nodes = order > 0 || adaptive ? (size_t)order : USUAL_ORDER;
    sim_field *field = compile(session, "the expression", text, err);
    sim_normal_rule rule;
    const bool ok =
        field && sim_normal_rule_init(&rule, given_or(mu, 0), given_or(sd, 1), nodes, err);
    const double mean = ok ? sim_normal_mean(&rule, &(sim_integrand){field}, err) : NAN;
    sim_field_free(field);
    return mean;
}
