/* rfitted makes a call of the tool that a fit names, and draws from the model that it builds. A fit
 * is data: it can choose only among the tools and parameters listed here, none of which writes a
 * file, and its member "command" is never read. */
#include "tool/fit/fitted_intensity.h"
#include "tool/pixels.h"
#include "tool/registry.h"

static const sim_tool *const simulators[] = {
    &sim_rpoispp_tool,   &sim_rthomas_tool,      &sim_rmatclust_tool,      &sim_rcauchy_tool,
    &sim_rvargamma_tool, &sim_rlgcp_tool,        &sim_rhardcore_tool,      &sim_rstrauss_tool,
    &sim_rdgs_tool,      &sim_rstrausshard_tool, &sim_rdigglegratton_tool, &sim_rpenttinen_tool,
    &sim_rmh_tool};

static const char *const parameters[] = {"lambda", "kappa", "scale", "mu",    "nu", "model",
                                         "var",    "alpha", "beta",  "gamma", "r",  "hc",
                                         "delta",  "rho",   "trend", "types"};

typedef struct {
    bool lambda_only;
    sim_number_list dim;
} fitted_values;

static const sim_param params[] = {
    {"lambda-only", NULL, "write the fitted intensity, as an image, in place of the points",
     SIM_AT(fitted_values, lambda_only), .excludes = "nsim"},
    {SIM_NEST(fitted_values, dim, sim_dim_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    const fitted_values *given = values;
    call->files.options.results = true;
    return !given->dim.at || given->lambda_only || sim_misuse(err, "`dim` needs `lambda-only`");
}

/* One of many fits may be NA by chance, but for a lone one that is an error. */
static bool admit(const void *values, const sim_context *context, sim_record *record, bool *wanted,
                  sim_error *err)
{
    const bool lambda_only = ((const fitted_values *)values)->lambda_only;
    if (!sim_is_fit(record))
        return sim_fail(err, "%s is not a fit as ppfit writes it in JSON%s", context->input->name,
                        sim_record_column(record, "estimate") != SIZE_MAX
                            ? "; a table keeps the estimates, but not the model"
                            : "");
    sim_error why = {0};
    *wanted = (!record->sim && record->keys.size == 0) ||
              (lambda_only && sim_fitted_member(record, "reach")) ||
              sim_fitted_require(record, lambda_only ? "intensity" : "tool", &why);
    sim_buffer which = {0};
    sim_put_pattern_name(&which, record);
    if (!*wanted)
        sim_warn(err, "%.200s%s; it is left out", sim_buffer_string(&which), why.message);
    sim_buffer_free(&which);
    return true;
}

/* A value that starts with @ would name a file, and a model in JSON may name several. */
static bool give_argument(sim_call *call, sim_json name, sim_json value, sim_error *err)
{
    const sim_slot *slot = NULL;
    for (size_t i = 0; i < SIM_COUNT(parameters); i++)
        slot = sim_json_equals(name, parameters[i]) ? sim_call_slot(call, parameters[i]) : slot;
    const char *text =
        sim_json_is_string(value)
            ? sim_json_text(value, "an argument", &call->arena, err)
            : sim_arena_string(&call->arena, value, (size_t)(sim_json_end(value) - value), err);
    if (!text)
        return false;
    if (!slot || strchr("@{", text[strspn(text, " \t\r\n")]))
        return sim_fail(err, "the argument %.*s is not as ppfit writes it",
                        (int)sim_min_size((size_t)(sim_json_end(name) - name), 80), name);
    return sim_call_give(call, slot->param, text, err);
}

static sim_call *call_simulator(const sim_record *fit, sim_error *err)
{
    const sim_json name = sim_fitted_require(fit, "tool", err),
                   arguments = sim_fitted_member(fit, "arguments");
    const sim_tool *tool = NULL;
    for (size_t i = 0; i < SIM_COUNT(simulators); i++)
        tool = sim_json_equals(name, simulators[i]->name) ? simulators[i] : tool;
    if (name && !(tool && sim_json_is_object(arguments)))
        sim_fail(err, "the fit's \"tool\" and \"arguments\" are not as ppfit writes them");
    sim_call *call = tool && sim_json_is_object(arguments) ? sim_call_new(tool, err) : NULL;
    for (sim_json key = sim_json_first(arguments), value; call && key; key = sim_json_next(value))
        if (!give_argument(call, key, value = sim_json_next(key), err)) {
            sim_call_release(call);
            return NULL;
        }
    if (call && tool == &sim_rmh_tool)
        sim_note(err, "no perfect sampler suits this model, so it is simulated by "
                      "Metropolis-Hastings, as rmh does");
    return call;
}

static sim_call *call_painter(sim_job *job, sim_error *err)
{
    const char *text = sim_fitted_formula(job->input, &job->arena, err);
    const sim_argument *dim = sim_given(job->call, "dim");
    sim_call *call = text ? sim_call_new(&sim_ppimage_tool, err) : NULL;
    if (call && sim_call_give(call, sim_call_slot(call, "f")->param, text, err) &&
        (!dim || sim_call_give(call, sim_call_slot(call, "dim")->param, dim->text, err)))
        return call;
    sim_call_release(call);
    return NULL;
}

static bool finish_call(sim_call *call, sim_job *job, sim_error *err)
{
    const sim_scope given = sim_call_scope(job->call);
    sim_scope names;
    bool ok =
        sim_fitted_names(job->input, job->call->source.path, &given, &job->files, &names, err);
    for (size_t i = 0; ok && i < names.count; i++)
        ok = SIM_PUSH(call->bindings, names.bindings[i], err);
    if (!ok || !sim_call_finish(call, err))
        return false;
    call->common.max_points = job->call->common.max_points;
    return true;
}

/* It stands for the model of another job, which keeps all that the model borrows. */
typedef struct {
    sim_model model;
    sim_job *inner;
} proxy;

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_model *inner = ((const proxy *)model)->inner->model;
    return !inner->begin || inner->begin(inner, draw, err);
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    const sim_model *inner = ((const proxy *)model)->inner->model;
    return inner->fill(inner, draw, part, out, err);
}

static void destroy(sim_model *model)
{
    sim_job_release(((proxy *)model)->inner);
}

static sim_model *stand_for(sim_job *inner, sim_error *err)
{
    proxy *self = SIM_NEW(proxy, 1, err);
    if (!self) {
        sim_job_release(inner);
        return NULL;
    }
    const sim_model *model = inner->model;
    *self = (proxy){{.expected = model->expected,
                     .effort = model->effort,
                     .parts = model->parts,
                     .begin = begin,
                     .fill = model->fill ? fill : NULL,
                     .end = model->end,
                     .destroy = destroy},
                    inner};
    return sim_model_done(&self->model,
                          sim_record_start_like(&self->model.head, &model->head, err));
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const fitted_values *given = values;
    if (!sim_job_pattern(job, err) || !sim_job_require_window(job, err) ||
        !sim_require_plane(job->window, err))
        return NULL;
    sim_context context = job->context;
    context.call = given->lambda_only ? call_painter(job, err) : call_simulator(job->input, err);
    sim_record window = {SIM_WINDOW, .window = job->window};
    sim_job *inner = context.call && finish_call(context.call, job, err)
                         ? sim_job_new(&context, &window, err)
                         : NULL;
    sim_call_release(context.call);
    if (inner)
        return stand_for(inner, err);
    err->status = SIM_FAILED; /* the fault is in the fit, and not in the command */
    return NULL;
}

const sim_tool sim_rfitted_tool = {
    .name = "rfitted",
    .summary = "Simulate each model that ppfit has fitted.",
    .example = "rthomas 25 0.04 8 -w unit | ppfit thomas | rfitted -f csv",
    .kind = SIM_FILTER,
    .omits = SIM_SWEEPS,
    .format = "json",
    .size = sizeof(fitted_values),
    .params = params,
    .configure = configure,
    .admit = admit,
    .build = build,
};
