#include "core/version.h"
#include "io/mark.h"
#include "io/readers.h"
#include "io/writers.h"
#include "process/gibbs/mh/plan.h"
#include "tool/expansion.h"
#include "tool/gibbs/model.h"
#include "tool/gibbs/model_json.h"
#include "tool/registry.h"

typedef struct {
    sim_gibbs_values gibbs;
    sim_margin_rule margin;
    const char *expand;
    sim_expansion expansion;
} model_values;

#define AT(member) SIM_AT(model_values, member)

static const sim_param params[] = {
    {SIM_NEST(model_values, gibbs, sim_gibbs_params)},
    {"expand", "HOW", "report this expansion: none, distance=D, area=F, length=F or @window",
     AT(expand), .excludes = "m,epsilon"},
    {"m", "M", "expand the window by M times the model's reach", AT(margin.reaches),
     .preset = SIM_SPELL(SIM_USUAL_MARGIN_REACHES), .range = SIM_NOT_NEGATIVE},
    {"epsilon", "E", "an endless reach counts as ending where |log e| falls to E",
     AT(margin.tolerance), .preset = SIM_SPELL(SIM_USUAL_MARGIN_TOLERANCE), .range = SIM_POSITIVE},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    model_values *given = values;
    return sim_gibbs_configure(&given->gibbs, call, err) &&
           sim_read_expansion(call, given->expand, &given->expansion, err);
}

static cJSON *window_item(const sim_window *window)
{
    sim_buffer json = {0};
    sim_put_json_window(&json, window);
    return sim_document_raw(&json);
}

static cJSON *strings_item(const sim_strings *list)
{
    return cJSON_CreateStringArray(list->at, (int)list->size);
}

/* The members that sim_read_gibbs_json reads back, but for the window. */
static void add_model(sim_document *doc, const sim_gibbs_values *given, const sim_gibbs *gibbs,
                      const sim_call *call)
{
    sim_add_gibbs_json(doc, doc->root, gibbs->terms, gibbs->term_count);
    cJSON *types =
        gibbs->labels ? sim_document_add(doc, doc->root, "types", cJSON_CreateArray()) : NULL;
    for (size_t m = 0; types && m < gibbs->types; m++) {
        sim_buffer json = {0};
        sim_put_json_cell(&json, gibbs->labels[m], 0);
        sim_document_add(doc, types, NULL, sim_document_raw(&json));
    }
    if (given->trends.size > 0)
        sim_document_add(doc, doc->root, "trend", strings_item(&given->trends));
    if (given->trendmax > 0)
        sim_document_add(doc, doc->root, "trendmax", cJSON_CreateNumber(given->trendmax));
    if (call->common.definitions.size > 0)
        sim_document_add(doc, doc->root, "define", strings_item(&call->common.definitions));
}

static void add_findings(sim_document *doc, const sim_plan *plan)
{
    const sim_gibbs *gibbs = plan->gibbs;
    const sim_expansion how = plan->control.expansion;
    const double margin = how.kind == SIM_EXPAND_DEFAULT
                              ? sim_gibbs_margin(gibbs, plan->control.margin)
                          : how.kind == SIM_EXPAND_DISTANCE ? how.amount
                                                            : NAN;
    sim_document_add(doc, doc->root, "reach", cJSON_CreateNumber(gibbs->reach));
    sim_document_add(doc, doc->root, "stationary",
                     cJSON_CreateBool(sim_gibbs_is_stationary(gibbs)));
    sim_document_add(doc, doc->root, "poisson", cJSON_CreateBool(sim_gibbs_is_poisson(gibbs)));
    sim_document_add(doc, doc->root, "expand", cJSON_CreateNumber(margin));
    sim_document_add(doc, doc->root, "will_expand",
                     cJSON_CreateBool(margin > 0 || plan->area_ratio > 1));
    cJSON *control = sim_document_add(doc, doc->root, "control", cJSON_CreateObject());
    sim_document_add(doc, control, "p", cJSON_CreateNumber(plan->control.p));
    sim_document_add(doc, control, "q", cJSON_CreateNumber(plan->control.q));
    sim_document_add(doc, control, "nrep", cJSON_CreateNumber((double)plan->steps));
    sim_document_add(doc, control, "periodic", cJSON_CreateBool(plan->periodic));
    sim_document_add(doc, control, "window", window_item(plan->domain));
}

/* A window that is only the default is not part of the model. */
static bool write_model(const model_values *given, const sim_job *job, const sim_plan *plan,
                        sim_error *err)
{
    const sim_call *call = job->call;
    const bool known = job->context.input->reading || call->window || call->source.usual ||
                       sim_call_first_image(call);
    sim_document doc = {cJSON_CreateObject()};
    sim_document_add(&doc, doc.root, "pointsim", cJSON_CreateNumber(SIM_FORMAT_VERSION));
    sim_document_add(&doc, doc.root, "type", cJSON_CreateString("model"));
    add_model(&doc, &given->gibbs, plan->gibbs, call);
    sim_document_add(&doc, doc.root, "window", window_item(known ? job->window : NULL));
    add_findings(&doc, plan);
    sim_document_add(&doc, doc.root, "version", cJSON_CreateString(SIM_RELEASE));

    sim_buffer out = {0};
    bool ok = sim_document_finish(&doc, &out, err);
    sim_buffer_char(&out, '\n');
    ok = ok && sim_context_write(&job->context, &out, err);
    sim_buffer_free(&out);
    return ok;
}

/* Planning a chain checks the trend too. The model that this returns is empty. */
static sim_model *report(const void *values, sim_job *job, sim_error *err)
{
    const model_values *given = values;
    const sim_gibbs *gibbs = sim_job_gibbs(&given->gibbs, job, err);
    const sim_control control = {
        .p = SIM_USUAL_SHIFT_CHANCE,
        .q = SIM_USUAL_DEATH_CHANCE,
        .own_proposals = true,
        .expansion = given->expansion,
        .margin = given->margin,
    };
    sim_plan plan = {0};
    const bool ok = gibbs && sim_plan_init(&plan, gibbs, &control, job->window, err) &&
                    write_model(given, job, &plan, err);
    sim_plan_free(&plan);
    return ok ? SIM_NEW(sim_model, 1, err) : NULL;
}

static bool run(const void *values, const sim_context *context, sim_error *err)
{
    (void)values;
    sim_record record = {0};
    bool ok = true, found = true;
    while (ok && (ok = sim_input_next(context->input, &record, &found, err)) && found) {
        sim_job *job = sim_job_built_by(report, context, &record, err);
        ok = job;
        sim_job_release(job);
    }
    sim_record_free(&record);
    return ok;
}

const sim_tool sim_rmhmodel_tool = {
    .name = "rmhmodel",
    .summary = "Check a Gibbs model, and write it as JSON with its reach and rmh's defaults.",
    .example = "rmhmodel 'strauss(beta=100,gamma=0.5,r=0.07)' -w unit",
    .omits = SIM_RANDOMNESS | SIM_REPLICATES | SIM_FORMATS,
    .size = sizeof(model_values),
    .params = params,
    .configure = configure,
    .run = run,
};
