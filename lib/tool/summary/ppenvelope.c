#include "tool/registry.h"
#include "tool/summary/function.h"
#include "tool/summary/simulations.h"
#include "tool/summary/verdict.h"

typedef struct {
    sim_summary_values summary;
    const char *observed;
    double level, nsim;
} envelope_values;

#define AT(member) SIM_AT(envelope_values, member)

static const sim_param params[] = {
    {SIM_NEST(envelope_values, summary, sim_function_params)},
    {"observed", "OBSERVED", "the file of the pattern to test", AT(observed), .operand = true},
    {"level", "ALPHA", "the chance of rejecting a true model", AT(level), .preset = "0.05",
     .range = SIM_PROBABILITY},
    {"nsim", "N", "how many simulations there are, as CSV hides empty ones", 'N', AT(nsim),
     .range = SIM_COUNT_FROM_1},
    {SIM_NEST(envelope_values, summary, sim_summary_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    envelope_values *given = values;
    if (given->level == 0 || given->level > 0.5)
        return sim_misuse(
            err, "`level` must be above 0 and at most 0.5; a 95%% envelope has level 0.05");
    return sim_summary_configure(&given->summary, call, err);
}

/* The test covers the distances at which the observed function is defined. */
static bool drop_undefined(sim_block *curve, const char *observed, sim_error *err)
{
    bool *defined = SIM_NEW(bool, curve->rows, err);
    if (!defined)
        return false;
    for (size_t k = 0; k < curve->rows; k++)
        defined[k] = !isnan(curve->column[SIM_CURVE_VALUE][k]);
    sim_block_retain(curve, 0, defined);
    free(defined);
    return curve->rows > 0 ||
           sim_fail(err, "%s has too few points for the function to be defined at any distance",
                    observed);
}

static bool test(const envelope_values *given, const sim_context *context, sim_simulations *input,
                 sim_record *table, sim_error *err)
{
    const bool flat = context->style.format->preamble;
    sim_summary *summary =
        sim_summary_new(&given->summary.options, input->observed.window, context->threads, err);
    const bool ok =
        summary && sim_summary_table(&given->summary, summary, table, err) &&
        (sim_summary_require_types(summary, &input->observed, err) ||
         sim_fail_within(err, "%s", given->observed)) &&
        sim_summary_curve(summary, &input->observed, context->threads, &table->rows, err) &&
        drop_undefined(&table->rows, given->observed, err) &&
        sim_simulations_measure(input, context, summary, &table->rows, given->nsim, err) &&
        sim_add_verdict(table, &input->curves, given->level, flat, context->threads, err);
    sim_summary_free(summary);
    return ok;
}

/* The result has the observed pattern's keys, and the simulations' history. */
static bool write_table(const sim_context *context, const sim_simulations *input, sim_record *table,
                        sim_error *err)
{
    bool ok = sim_record_add_keys(table, &input->observed, err);
    for (size_t i = 0; ok && i < input->first.history.size; i++)
        ok = sim_record_add_history(table, input->first.history.at[i], err);
    return ok && sim_context_sign(context, table, err) &&
           sim_write_record(context->writer, context->style, table, err);
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    const envelope_values *given = values;
    sim_simulations input = {0};
    sim_record table = {0};
    const bool ok = sim_simulations_open(&input, context->input, given->observed, err) &&
                    test(given, context, &input, &table, err) &&
                    write_table(context, &input, &table, err);
    sim_simulations_free(&input);
    sim_record_free(&table);
    return ok;
}

const sim_tool sim_ppenvelope_tool = {
    .name = "ppenvelope",
    .summary = "Test a pattern against the simulations in the input, by envelopes of a function.",
    .example = "rthomas 10 0.05 8 -w unit -o a.json; runifpoint --like -N 199 a.json | ppenvelope "
               "L a.json | jq .p",
    .kind = SIM_FILTER,
    .measures = true,
    .omits = SIM_RANDOMNESS,
    .format = "json",
    .size = sizeof(envelope_values),
    .params = params,
    .configure = configure,
    .run = run,
};
