#include "tool/registry.h"
#include "tool/summary/curve_trials.h"
#include "tool/summary/hypothesis.h"
#include "tool/summary/pooling.h"
#include "tool/summary/simulations.h"

#include <strings.h>

typedef struct {
    sim_summary_values summary;
    const char *observed;
    double level, nsim;
    bool pool;

    bool curves; /* that is the function */
} envelope_values;

#define AT(member) SIM_AT(envelope_values, member)

static const sim_param params[] = {
    {"function", SIM_SUMMARY_FUNCTIONS "|curves",
     "the summary function; curves, for tables or images", AT(summary.options.function),
     .operand = true},
    {"observed", "OBSERVED", "the file of the patterns or curves to test", AT(observed),
     .operand = true},
    {SIM_NEST(envelope_values, level, sim_level_params)},
    {"nsim", "N", "how many simulations each pattern has, as CSV hides empty ones", 'N', AT(nsim),
     .range = SIM_COUNT_FROM_1},
    {"pool", NULL, "make one test of all the patterns and pairs of types", AT(pool)},
    {SIM_NEST(envelope_values, summary, sim_summary_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    envelope_values *given = values;
    given->curves = strcasecmp(sim_given(call, "function")->text, "curves") == 0;
    for (const sim_param *param = sim_summary_params; given->curves && param->type; param++)
        if (param->name && strcmp(param->name, "column") != 0 && sim_given(call, param->name))
            return sim_misuse(err, "`%s` is for patterns, and cannot go with curves", param->name);
    if (strcmp(given->observed, "-") == 0 && sim_call_reads_stdin(call))
        return sim_misuse(
            err, "the observed pattern takes standard input, so name the simulations' file");
    return sim_check_level(given->level, err) &&
           (given->curves || sim_summary_configure(&given->summary, call, err));
}

static bool read_trials(const envelope_values *given, const sim_context *context,
                        sim_trials *trials, sim_error *err)
{
    const sim_argument *column = sim_given(context->call, "column");
    const sim_measuring how = {&given->summary, given->nsim, given->pool};
    sim_input observed = {0};
    const bool ok =
        sim_input_beside(&observed, context->input, given->observed, err) &&
        (given->curves ? sim_read_curve_trials(&observed, context->input,
                                               column ? column->text : NULL, trials, err)
                       : sim_measure_patterns(&how, &observed, context, trials, err));
    sim_input_close(&observed);
    for (size_t i = 0; ok && given->nsim > 0 && i < trials->size; i++)
        if ((double)trials->at[i].curves.curves.size - 1 != given->nsim)
            return sim_fail(err, "%s holds %zu simulations%s, but `nsim` is %.0f",
                            context->input->name, trials->at[i].curves.curves.size - 1,
                            trials->size > 1 ? " of a pattern" : "", given->nsim);
    return ok;
}

/* To refuse every observed curve that is undefined would raise the level of the tests that ran, as
 * the simulations would then have more such curves than it could. So it is refused only if it is
 * alone in that, which is rare by chance, or if nothing at all is defined. */
static bool require_values(const envelope_values *given, const sim_trials *trials, sim_error *err)
{
    size_t defined = 0;
    for (size_t t = 0; t < trials->size; t++)
        for (size_t i = 0; i < trials->at[t].curves.curves.size; i++)
            defined += sim_curve_is_defined(&trials->at[t].curves, i);
    const bool alone = trials->size == 1 && defined + 1 == trials->at->curves.curves.size &&
                       !sim_curve_is_defined(&trials->at->curves, 0);
    return (defined > 0 && !alone) ||
           sim_fail(err, "%s has %s", sim_file_name(given->observed),
                    given->curves
                        ? "only missing values"
                        : "too few points for the function to be defined at any distance");
}

static bool conclude(sim_trial *trial, const envelope_values *given, const sim_context *context,
                     sim_error *err)
{
    return sim_judge_theory(&trial->result, err) &&
           sim_write_verdict(trial, given->pool ? "pooled" : "envelope", given->level, context,
                             err);
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const envelope_values *given = values;
    sim_trials trials = {0};
    sim_trial pooled = {0};
    bool ok = read_trials(given, context, &trials, err) && require_values(given, &trials, err) &&
              (!given->pool || sim_pool_trials(&trials, &pooled, err));
    for (size_t i = 0; ok && !given->pool && i < trials.size; i++)
        ok = conclude(&trials.at[i], given, context, err);
    sim_trials_free(&trials);
    ok = ok && (!given->pool || conclude(&pooled, given, context, err));
    sim_trial_free(&pooled);
    return ok;
}

const sim_tool sim_ppenvelope_tool = {
    .name = "ppenvelope",
    .summary = "Test patterns against the simulations in the input, by envelopes of a function.",
    .example = "rthomas 10 0.05 8 -w unit -o a.json; runifpoint --like -N 199 a.json | ppenvelope "
               "L a.json | jq .p",
    .kind = SIM_FILTER,
    .measures = true,
    .omits = SIM_RANDOMNESS,
    .format = "json",
    .size = sizeof(envelope_values),
    .params = params,
    .configure = configure,
    .release = sim_summary_release,
    .run = run,
};
