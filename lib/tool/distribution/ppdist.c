#include "random/variates.h"
#include "tool/distribution/families.h"
#include "tool/distribution/values.h"
#include "tool/registry.h"
#include "tool/value.h"

typedef struct {
    enum { DENSITY, PROBABILITY, QUANTILE, RANDOM, RECIPROCAL, HERMITE } what;
    sim_strings words;
    bool upper;
    double digits;
    sim_family_values family;
} dist_values;

#define AT(member) SIM_AT(dist_values, member)

static const sim_param params[] = {
    {"function", "d|p|q|r|recip-enzpois|gauss-hermite", "what to work out", AT(what),
     .operand = true},
    {"value", "NAME|VALUE", "knn, mixpois, pakes, poistrunc or cellnumber, then the values",
     AT(words), .repeats = true, .operand = true},
    {"upper-tail", NULL, "for p and q: the probability is P(X > x)", AT(upper)},
    {"digits", "N", "round to N significant digits", AT(digits), .range = SIM_COUNT_FROM_1},
    {SIM_NEST(dist_values, family, sim_family_params)},
    {0},
};

typedef struct {
    union {
        sim_function function;
        sim_variate variate;
    };
    const dist_values *given;
    const sim_named_distribution *chosen;
} task;

static double evaluate(const sim_function *function, uint64_t index, double x, sim_error *err)
{
    const task *self = (const task *)function;
    const sim_distribution *distribution =
        self->chosen ? sim_distribution_for(self->chosen, index) : NULL;
    switch (self->given->what) {
    case DENSITY:
        return sim_density(distribution, x, err);
    case PROBABILITY:
        return sim_tail(distribution, x, self->given->upper, err);
    case QUANTILE:
        return sim_quantile(distribution, x, self->given->upper, err);
    default:
        return sim_poisson_reciprocal_moment(x);
    }
}

static double draw(const sim_variate *variate, uint64_t index, sim_rng *rng, sim_error *err)
{
    const task *self = (const task *)variate;
    const sim_distribution *distribution = sim_distribution_for(self->chosen, index);
    return self->given->family.method == SIM_TRANSFORM
               ? sim_quantile(distribution, sim_uniform_open(rng), true, err)
               : distribution->draw(distribution, rng, err);
}

static bool run_random(const dist_values *given, const sim_named_distribution *chosen,
                       const sim_context *context, sim_error *err)
{
    if (given->words.size != 2)
        return sim_misuse(err, "r takes a distribution and one count; see ppdist(1)");
    const sim_param operand = {"the count", .range = SIM_COUNT_FROM_0, .operand = true};
    const sim_scope scope = sim_call_scope(context->call);
    const task self = {.variate = {draw, sim_digits_kept(given->digits)}, given, chosen};
    double count;
    return sim_read_number(&operand, given->words.at[1], &scope, &count, err) &&
           sim_draw_values(context, &self.variate, count, err);
}

static bool run_function(const dist_values *given, const sim_named_distribution *chosen,
                         const sim_context *context, sim_error *err)
{
    const int digits = sim_digits_kept(given->digits);
    const task self = {.function =
                           given->what == QUANTILE
                               ? (sim_function){evaluate, 0, 1, "a number from 0 to 1", digits}
                               : (sim_function){evaluate, -INFINITY, INFINITY, "a number", digits},
                       given,
                       chosen};
    for (size_t i = 0; i < chosen->cycle.size; i++)
        if (chosen->cycle.at[i]->prepare && !chosen->cycle.at[i]->prepare(chosen->cycle.at[i], err))
            return false;
    return sim_map_values(context, &self.function, given->words.at + 1, given->words.size - 1, err);
}

static bool run_distribution(const dist_values *given, const sim_context *context, sim_error *err)
{
    if (given->words.size == 0)
        return sim_misuse(err, "the distribution is missing; see ppdist(1)");
    sim_named_distribution chosen = {0};
    const bool ok =
        sim_distribution_named(&given->family, context->call, given->words.at[0], &chosen, err) &&
        (given->what == RANDOM ? run_random(given, &chosen, context, err)
                               : run_function(given, &chosen, context, err));
    sim_named_distribution_free(&chosen);
    return ok;
}

/* `mu` counts as one more operand. */
static bool run_reciprocal(const dist_values *given, const sim_context *context, sim_error *err)
{
    const task self = {
        .function = {evaluate, 0, INFINITY, "a number, 0 or more", sim_digits_kept(given->digits)},
        given};
    const sim_argument *mu = sim_given(context->call, "mu");
    return sim_check_family_params(context->call, "recip-enzpois", err) &&
           ((mu && given->words.size == 0) ||
            sim_map_values(context, &self.function, given->words.at, given->words.size, err)) &&
           (!mu || sim_map_values(context, &self.function, &mu->text, 1, err));
}

static bool run_hermite(const dist_values *given, const sim_context *context, sim_error *err)
{
    bool ok =
        sim_check_family_params(context->call, "gauss-hermite", err) &&
        (given->words.size > 0 || sim_misuse(err, "the expression is missing; see ppdist(1)"));
    sim_buffer out = {0};
    for (size_t i = 0; ok && i < given->words.size; i++) {
        const double mean =
            sim_gauss_hermite(&given->family, context->call, given->words.at[i], err);
        sim_put_value_line(&out, mean, sim_digits_kept(given->digits));
        ok = !isnan(mean) && sim_context_write(context, &out, err);
    }
    sim_buffer_free(&out);
    return ok;
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const dist_values *given = values;
    if (given->upper && given->what != PROBABILITY && given->what != QUANTILE)
        return sim_misuse(err, "`upper-tail` goes only with p and q");
    return (given->what == HERMITE      ? run_hermite
            : given->what == RECIPROCAL ? run_reciprocal
                                        : run_distribution)(given, context, err);
}

const sim_tool sim_ppdist_tool = {
    .name = "ppdist",
    .summary = "Give densities, probabilities, quantiles or draws, as R's d, p, q and r do.",
    .example = "ppdist q knn --k 3 --lambda 100 0.05 0.5 0.95",
    .kind = SIM_STANDALONE,
    .omits = SIM_READING | SIM_FORMATS,
    .size = sizeof(dist_values),
    .params = params,
    .run = run,
};
