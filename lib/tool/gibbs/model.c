#include "tool/gibbs/model.h"

#include "tool/gibbs/model_json.h"

/* A fault in a file is bad data, and one on the command line is bad usage. */
static bool blame(const char *model, sim_error *err)
{
    err->status = *model == '@' ? SIM_FAILED : SIM_MISUSED;
    return *model == '@' && sim_fail_within(err, "%s", sim_file_name(model + 1));
}

/* A formula waits for the names that are defined, but JSON may itself define some. */
static bool read_model(sim_call *call, const char *model, sim_error *err)
{
    sim_gibbs_values *given = call->values;
    const sim_buffer *file = *model == '@' ? sim_files_text(&call->files, model + 1, err) : NULL;
    if (*model == '@' && !file)
        return false;
    const char *text = file ? file->bytes : model;
    if (file && strlen(text) < file->size)
        return sim_fail(err, "this is not text") || blame(model, err);
    if (text[strspn(text, " \t\r\n")] != '{')
        return (given->formula = text);

    cJSON *object = sim_document_parse(text, file ? sim_file_name(model + 1) : "the model", err);
    if (!object) {
        err->status = file ? SIM_FAILED : SIM_MISUSED;
        return false;
    }
    const bool ok = sim_read_gibbs_json(object, call, &given->spec, &given->window, err);
    cJSON_Delete(object);
    return ok || blame(model, err);
}

#define AT(member) SIM_AT(sim_gibbs_values, member)

const sim_param sim_gibbs_params[] = {
    {"model", "MODEL", "a formula NAME(PARAMETER=VALUE,...), or @FILE; see pointsim-gibbs(7)",
     AT(model), .operand = true, .imply = read_model},
    {"trend", "F", "a field that multiplies beta, or one for each type", AT(trend)},
    {"trendmax", "MAX", "a bound on the trend, where none can be proved", AT(trendmax),
     .range = SIM_POSITIVE},
    {"types", "A,B", "the types' names; by default 1, 2 and onward", AT(types)},
    {0},
};

bool sim_gibbs_configure(void *values, sim_call *call, sim_error *err)
{
    sim_gibbs_values *given = values;
    const sim_scope scope = sim_call_scope(call);
    if ((given->formula &&
         !sim_read_gibbs_formula(given->formula, &scope, &given->spec, &call->arena, err)) ||
        !sim_gibbs_spec_define(&given->spec, &call->arena, err))
        return blame(given->model, err);
    if (given->window) {
        const sim_record *own = sim_files_window(&call->files, given->window, err);
        if (!own)
            return sim_fail(err, "the model's window: %s", err->message);
        call->source.usual = own->window;
    }
    return !given->trend.text ||
           sim_split_fields(given->trend.text, &given->trends, &call->arena, err);
}

static bool label_types(const sim_strings *names, sim_job *job, sim_gibbs *gibbs, sim_error *err)
{
    if (names->size > 0)
        return (gibbs->labels = sim_job_type_names(job, names, err));
    if (gibbs->types == 1)
        return true;
    double *labels = SIM_JOB_TAKE(job, double, gibbs->types, err);
    for (size_t m = 0; labels && m < gibbs->types; m++)
        labels[m] = (double)m + 1;
    return (gibbs->labels = labels);
}

static sim_field *compile_trend(const sim_strings *trends, sim_job *job, const sim_gibbs *gibbs,
                                size_t m, sim_error *err)
{
    if (trends->size == 0)
        return sim_job_constant(job, "trend", 1, err);
    const double label = gibbs->labels ? gibbs->labels[m] : NAN;
    const sim_binding names[] = {{"m", .cell = label}, {"type", .cell = label}};
    const sim_scope scope = {names, gibbs->labels ? SIM_COUNT(names) : 0, .outer = &job->scope};
    return sim_job_field(job, (sim_field_text){"trend", sim_item(trends, m)}, &scope, err);
}

static bool compile_trends(const sim_gibbs_values *given, sim_job *job, sim_gibbs *gibbs,
                           sim_error *err)
{
    if (given->trends.size > 1 && given->trends.size != gibbs->types)
        return sim_misuse(err, "`trend` has %zu items, but the model has %zu type%s",
                          given->trends.size, gibbs->types, gibbs->types > 1 ? "s" : "");
    sim_intensity *trends = SIM_JOB_TAKE(job, sim_intensity, gibbs->types, err);
    for (size_t m = 0; trends && m < gibbs->types; m++) {
        trends[m] = (sim_intensity){compile_trend(&given->trends, job, gibbs, m, err),
                                    given->trendmax, "trendmax"};
        if (!trends[m].field)
            return false;
    }
    return (gibbs->trends = trends);
}

const sim_gibbs *sim_job_gibbs(const sim_gibbs_values *given, sim_job *job, sim_error *err)
{
    sim_gibbs *gibbs = SIM_JOB_TAKE(job, sim_gibbs, 1, err);
    const bool ok = gibbs &&
                    sim_gibbs_init(gibbs, given->spec.terms, given->spec.term_count,
                                   given->types.size, &job->arena, err) &&
                    label_types(&given->types, job, gibbs, err) &&
                    compile_trends(given, job, gibbs, err);
    return ok ? gibbs : NULL;
}
