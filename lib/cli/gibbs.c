#include "cli/gibbs.h"

#include "cli/lists.h"
#include "cli/session.h"
#include "io/mark.h"
#include "io/number/number.h"
#include "io/spec.h"

#include <stdio.h>

static const char *model, *types;
static cli_field trend;
static double trendmax;
static sim_gibbs_spec spec;
static sim_strings type_list, trend_list;

const cli_option cli_gibbs_options[] = {
    {"model", "MODEL", "such as strauss(beta=2,gamma=0.2,r=0.7), or @FILE; see pointsim-gibbs(7)",
     .text = &model, .operand = true},
    {"trend", "F", "a field that multiplies beta, or one for each type", .field = &trend},
    {"trendmax", "MAX", "a bound on the trend, where none can be proved", .number = &trendmax,
     .range = CLI_POSITIVE},
    {"types", "A,B", "the names of the types; default 1,2,...", .text = &types},
    {0},
};

/* They go first, so that the command line's own hide them. */
static bool add_definitions(sim_error *err)
{
    sim_strings *all = &cli_common.definitions;
    const size_t count = spec.definition_count;
    if (!SIM_RESERVE(*all, all->size + count, err))
        return false;
    memmove(all->at + count, all->at, all->size * sizeof *all->at);
    for (size_t i = 0; i < count; i++)
        all->at[i] = spec.definitions[i];
    all->size += count;
    return true;
}

static bool add_window(cli_session *session, sim_error *err)
{
    sim_record record = {0};
    const bool ok = sim_read_window(spec.window, cli_read_options(), &record, err);
    session->input.usual = sim_window_retain(record.window);
    sim_record_free(&record);
    return ok || sim_fail(err, "the model's window: %s", err->message);
}

bool cli_gibbs_configure(cli_session *session, sim_error *err)
{
    sim_arena *arena = &session->arguments.text;
    if (!sim_read_gibbs(model, &spec, arena, err))
        return false;
    if (strcmp(model, "@-") == 0 && !freopen("/dev/null", "r", stdin)) /* no window can follow */
        return sim_fail(err, "/dev/null cannot be opened");
    trendmax = trendmax > 0 || trend.text ? trendmax : spec.trendmax;
    trend.text = trend.text ? trend.text : spec.trend;
    types = types ? types : spec.types;
    return add_definitions(err) && (!spec.window || add_window(session, err)) &&
           (!types || cli_split(types, &type_list, arena, err)) &&
           (!trend.text || cli_split_fields(trend.text, &trend_list, arena, err));
}

static bool label_types(cli_job *job, sim_gibbs *gibbs, sim_error *err)
{
    if (types)
        return (gibbs->labels = cli_type_names(job, &type_list, err));
    if (gibbs->types == 1)
        return true;
    double *labels = sim_arena_take(&job->arena, gibbs->types * sizeof *labels, err);
    for (size_t m = 0; labels && m < gibbs->types; m++)
        labels[m] = (double)m + 1;
    return (gibbs->labels = labels);
}

static sim_field *compile_trend(cli_job *job, const sim_gibbs *gibbs, size_t m, sim_error *err)
{
    if (!trend.text)
        return cli_constant(job, "trend", 1, err);
    const double label = gibbs->labels ? gibbs->labels[m] : NAN;
    const sim_binding names[] = {{"m", .cell = label}, {"type", .cell = label}};
    const sim_scope scope = {names, gibbs->labels ? SIM_COUNT(names) : 0, .outer = &job->scope};
    const cli_field field = {"trend", cli_item(&trend_list, m)};
    return cli_compile(job, &field, &scope, err);
}

static bool compile_trends(cli_job *job, sim_gibbs *gibbs, sim_error *err)
{
    if (trend_list.size > 1 && trend_list.size != gibbs->types)
        return sim_misuse(err, "--trend has %zu items, but the model has %zu type%s",
                          trend_list.size, gibbs->types, gibbs->types > 1 ? "s" : "");
    sim_intensity *trends = sim_arena_take(&job->arena, gibbs->types * sizeof *trends, err);
    for (size_t m = 0; trends && m < gibbs->types; m++) {
        trends[m] = (sim_intensity){compile_trend(job, gibbs, m, err), trendmax, "trendmax"};
        if (!trends[m].field)
            return false;
    }
    return (gibbs->trends = trends);
}

const sim_gibbs *cli_gibbs_model(cli_job *job, sim_error *err)
{
    sim_gibbs *gibbs = sim_arena_take(&job->arena, sizeof *gibbs, err);
    return gibbs &&
                   sim_gibbs_init(gibbs, spec.terms, spec.term_count, type_list.size, &job->arena,
                                  err) &&
                   label_types(job, gibbs, err) && compile_trends(job, gibbs, err)
               ? gibbs
               : NULL;
}

void cli_gibbs_describe(const sim_gibbs *gibbs, sim_buffer *out)
{
    sim_put_gibbs_json(out, gibbs->terms, gibbs->term_count);
    for (size_t m = 0; gibbs->labels && m < gibbs->types; m++) {
        sim_buffer_put(out, m ? "," : ",\"types\":[");
        sim_put_json_cell(out, gibbs->labels[m], 0);
    }
    sim_buffer_put(out, gibbs->labels ? "]" : "");
    if (trend_list.size > 0)
        sim_put_json_strings(out, ",\"trend\":", &trend_list);
    if (trendmax > 0) {
        sim_buffer_put(out, ",\"trendmax\":");
        sim_buffer_number(out, trendmax);
    }
    if (cli_common.definitions.size > 0)
        sim_put_json_strings(out, ",\"define\":", &cli_common.definitions);
}
