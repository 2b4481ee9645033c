#include "cli/distribution.h"
#include "cli/values.h"
#include "random/variates.h"

enum { DENSITY, PROBABILITY, QUANTILE, RANDOM, RECIPROCAL, HERMITE };

static int what;
static sim_strings words;
static bool upper;
static double digits;
static cli_distribution chosen;

static const cli_option options[] = {
    {"function", "d|p|q|r|recip-enzpois|gauss-hermite", "what to work out", .choice = &what,
     .operand = true},
    {"value", "NAME|VALUE", "knn, mixpois, pakes, poistrunc or cellnumber, then the values",
     .repeat = &words, .operand = true},
    {"upper-tail", NULL, "for p and q: the probability is P(X > x)", .flag = &upper},
    {"digits", "N", "round to N significant digits", .number = &digits, .range = CLI_COUNT_FROM_1},
    {0},
};

static int rounding(void)
{
    return digits < 17 ? (int)digits : 0;
}

static double evaluate(double x, sim_error *err)
{
    return what == DENSITY       ? sim_density(chosen.distribution, x, err)
           : what == PROBABILITY ? sim_tail(chosen.distribution, x, upper, err)
           : what == QUANTILE    ? sim_quantile(chosen.distribution, x, upper, err)
                                 : sim_poisson_reciprocal_moment(x);
}

static double draw(sim_rng *rng, sim_error *err)
{
    return chosen.by_quantile ? sim_quantile(chosen.distribution, sim_uniform_open(rng), true, err)
                              : chosen.distribution->draw(chosen.distribution, rng, err);
}

static bool run_random(cli_session *session, sim_error *err)
{
    double count;
    const cli_option operand = {"the count", .number = &count, .range = CLI_COUNT, .operand = true};
    if (words.size != 2)
        return sim_misuse(err, "r takes a distribution and one count; see ppdist --help");
    return cli_set(&operand, words.at[1], NULL, err) &&
           cli_draw_values(session, draw, count, rounding(), err);
}

static bool run_distribution(cli_session *session, sim_error *err)
{
    if (words.size == 0)
        return sim_misuse(err, "the distribution is missing; see ppdist --help");
    if (!cli_distribution_named(session, words.at[0], &chosen, err))
        return false;
    if (what == RANDOM)
        return run_random(session, err);
    const cli_function function =
        what == QUANTILE ? (cli_function){evaluate, 0, 1, "a number from 0 to 1", rounding()}
                         : (cli_function){evaluate, -INFINITY, INFINITY, "a number", rounding()};
    return (!chosen.distribution->prepare ||
            chosen.distribution->prepare(chosen.distribution, err)) &&
           cli_map_values(session, &function, words.at + 1, words.size - 1, err);
}

static bool run_reciprocal(cli_session *session, sim_error *err)
{
    const cli_function function = {evaluate, 0, INFINITY, "a number, 0 or more", rounding()};
    const cli_argument *mu = cli_find(&session->arguments, "mu");
    return cli_check_parameters(session, "recip-enzpois", err) &&
           (!mu || SIM_PUSH(words, mu->text, err)) &&
           cli_map_values(session, &function, words.at, words.size, err);
}

static bool run_hermite(cli_session *session, sim_error *err)
{
    bool ok = cli_check_parameters(session, "gauss-hermite", err) &&
              (words.size > 0 || sim_misuse(err, "the expression is missing; see ppdist --help"));
    for (size_t i = 0; ok && i < words.size; i++) {
        const double mean = cli_normal_mean(session, words.at[i], err);
        ok = !isnan(mean) && cli_write_value(session, mean, rounding(), err);
    }
    return ok;
}

static bool run(cli_session *session, sim_error *err)
{
    if (upper && what != PROBABILITY && what != QUANTILE)
        return sim_misuse(err, "--upper-tail goes only with p and q");
    const bool ok = what == HERMITE      ? run_hermite(session, err)
                    : what == RECIPROCAL ? run_reciprocal(session, err)
                                         : run_distribution(session, err);
    cli_distribution_free(&chosen);
    return ok;
}

static const cli_tool tool = {
    .name = "ppdist",
    .summary = "Give densities, probabilities, quantiles and random values of distributions.",
    .example = "ppdist q knn --k 3 --lambda 100 0.05 0.5 0.95",
    .kind = CLI_STANDALONE,
    .omits = CLI_WINDOWS | CLI_FORMATS,
    .options = {options, cli_distribution_options},
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
