#include "cli/simulations.h"
#include "cli/summary.h"
#include "cli/verdict.h"

static const char *observed;
static double level = 0.05, made;

static const cli_option options[] = {
    {"observed", "OBSERVED", "the file of the pattern to test", .text = &observed, .operand = true},
    {"level", "ALPHA", "the chance of rejecting a true model; default 0.05", .number = &level,
     .range = CLI_PROBABILITY},
    {"nsim", "N", "how many simulations there are, as CSV hides empty ones", 'N', .number = &made,
     .range = CLI_COUNT_FROM_1},
    {0},
};

static bool configure(cli_session *session, sim_error *err)
{
    (void)session;
    return (level > 0 && level <= 0.5) ||
           sim_misuse(err,
                      "--level must be above 0 and at most 0.5; a 95%% envelope has level 0.05");
}

/* The test covers the distances at which the observed function is defined. */
static bool drop_undefined(sim_block *curve, sim_error *err)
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

static bool write_table(cli_session *session, sim_record *table, const sim_record *simulation,
                        sim_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < simulation->history.size; i++)
        ok = sim_record_add_history(table, simulation->history.at[i], err);
    return ok && sim_record_add_history(table, session->command.bytes, err) &&
           cli_output_record(&session->outputs[0], table, err);
}

static bool test(cli_session *session, cli_simulations *input, sim_record *table, sim_error *err)
{
    const bool flat = session->outputs[0].style.format->preamble;
    sim_summary *summary = cli_summary(session, input->observed.window, &table->text, err);
    const bool ok =
        summary && cli_summary_table(summary, table, err) &&
        (sim_summary_require_types(summary, &input->observed, err) ||
         sim_fail_within(err, "%s", observed)) &&
        sim_summary_curve(summary, &input->observed, session->threads, &table->rows, err) &&
        drop_undefined(&table->rows, err) &&
        cli_simulations_measure(input, session, summary, &table->rows, made, err) &&
        cli_add_verdict(table, &input->curves, level, flat, session->threads, err);
    sim_summary_free(summary);
    return ok;
}

static bool run(cli_session *session, sim_error *err)
{
    cli_choose_formats(session, SIM_TABLE, err);
    cli_simulations input = {0};
    sim_record table = {0};
    const bool ok = cli_simulations_open(&input, session, observed, err) &&
                    test(session, &input, &table, err) &&
                    write_table(session, &table, &input.first, err);
    cli_simulations_free(&input);
    sim_record_free(&table);
    return ok;
}

static const cli_tool tool = {
    .name = "ppenvelope",
    .summary = "Test a pattern against the simulations in the input, by envelopes of a function.",
    .example = "rthomas 10 0.05 8 -w unit -o a.json; runifpoint --like -N 199 a.json | ppenvelope "
               "L a.json | jq .p",
    .kind = CLI_FILTER,
    .omits = CLI_RANDOM | CLI_DEFINES,
    .options = {cli_function_option, options, cli_summary_options},
    .format = "json",
    .configure = configure,
    .run = run,
};

int main(int argc, char **argv)
{
    return cli_main(&tool, argc, argv);
}
