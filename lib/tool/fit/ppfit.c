#include "tool/cluster/kernel.h"
#include "tool/fit/fitted_intensity.h"
#include "tool/fit/fitter.h"
#include "tool/registry.h"

/* Even a small pattern is worth a task of its own, and a lone one is given every thread. */
#define EFFORT 2e5

/* The kernels are in the order of sim_kernel_kind. */
#define MODELS "thomas|matclust|cauchy|vargamma|lgcp|poisson"
static const char *const models[] = {"thomas", "matclust", "cauchy", "vargamma", "lgcp", "poisson"};
enum { LGCP = SIM_VARGAMMA + 1, POISSON };

#define AT(member) SIM_AT(sim_fit_values, member)

static const sim_param params[] = {
    {"model", "MODEL",
     "poisson, thomas, matclust, cauchy, vargamma, lgcp, or a Gibbs model such as strauss(r=5:12)",
     AT(model), .operand = true},
    {"trend", "TERM,...", "expressions in x, y and images, in which the log intensity is linear",
     AT(trend)},
    {"method", "contrast|palm", "how to fit clustering: minimum contrast on K, or Palm likelihood",
     AT(cluster.method), .preset = "contrast"},
    {"rmin", "R", "the least distance that the method uses", AT(cluster.rmin), .preset = "0",
     .range = SIM_NOT_NEGATIVE},
    {"rmax", "R", "the greatest; by default, as for ppstat K", AT(cluster.rmax),
     .range = SIM_POSITIVE},
    {"q", "Q", "contrast: compare this power of K", AT(cluster.q), .preset = "0.25",
     .range = SIM_POSITIVE},
    {"nu", "NU", "the shape of vargamma, by default -0.25; or of the matern covariance", AT(nu),
     .absent = NAN},
    {"covariance", "MODEL", "lgcp: " SIM_FIT_COVARIANCES, AT(cluster.family.covariance.kind),
     .models = SIM_FIT_COVARIANCES, .preset = "exponential"},
    {"alpha", "A", "the stable and gencauchy covariances' smoothness",
     AT(cluster.family.covariance.alpha), .absent = NAN},
    {"beta", "B", "the power by which the gencauchy covariance falls",
     AT(cluster.family.covariance.beta), .absent = NAN, .range = SIM_POSITIVE},
    {"types", "A,B", "a multitype Gibbs model's types, in its matrices' order; by default, sorted",
     AT(types)},
    {0},
};

static bool only_if(bool applies, const sim_call *call, const char *names, const char *owner,
                    sim_error *err)
{
    const sim_argument *given = applies ? NULL : sim_given(call, names);
    return !given || sim_misuse(err, "`%s` is only for %s", given->param->name, owner);
}

static bool configure_clustering(sim_fit_values *given, int model, sim_call *call, sim_error *err)
{
    sim_cluster_options *options = &given->cluster;
    sim_cox_family *family = &options->family;
    if (options->rmax > 0 && options->rmin >= options->rmax)
        return sim_misuse(err, "`rmin` must be below `rmax`");
    if ((family->gaussian = model == LGCP)) {
        family->covariance.scale = 1;
        family->covariance.nu = given->nu;
        return sim_covariance_init(&family->covariance, &call->arena, err) ||
               sim_fail_within(err, "`covariance`");
    }
    family->kernel = (sim_kernel_kind)model;
    if (model != SIM_VARGAMMA)
        return true;
    return (sim_given(call, "nu") || sim_constant_of(sim_nu_params->preset, NULL, &given->nu)) &&
           (family->bessel = sim_vargamma_difference(given->nu, &call->arena, err));
}

static bool configure_model(sim_fit_values *given, int model, sim_call *call, sim_error *err)
{
    given->name = model < 0 ? given->model : models[model];
    given->kind = model < 0          ? &sim_gibbs_fitting
                  : model == POISSON ? &sim_poisson_fitting
                                     : &sim_cluster_fitting;
    if (model >= 0)
        return model == POISSON || configure_clustering(given, model, call, err);
    if (strchr(given->model, '('))
        return sim_read_gibbs_family(given, call, err);
    return sim_misuse(err,
                      "the model must be one of " MODELS ", or a Gibbs model with its distances, "
                      "as 'strauss(r=5)'; not \"%.80s\"",
                      given->model);
}

static bool configure(void *values, sim_call *call, sim_error *err)
{
    sim_fit_values *given = values;
    const int model = sim_model_index(given->model, MODELS);
    if (!configure_model(given, model, call, err))
        return false;
    const sim_gibbs_family *gibbs = given->gibbs;
    if (given->trend.size + (gibbs ? gibbs->types + gibbs->coefficients.count : 1) >
        SIM_MAX_COEFFICIENTS)
        return sim_misuse(err, "a model has at most %d coefficients", SIM_MAX_COEFFICIENTS);
    return only_if(given->kind == &sim_cluster_fitting, call, "method,rmin,rmax,q",
                   "cluster models and lgcp", err) &&
           only_if(given->cluster.method == SIM_CONTRAST, call, "q", "`method` contrast", err) &&
           only_if(model == SIM_VARGAMMA || model == LGCP, call, "nu", "vargamma and lgcp", err) &&
           only_if(model == LGCP, call, "covariance,alpha,beta", "lgcp", err) &&
           only_if(gibbs && gibbs->types > 1, call, "types", "multitype Gibbs models", err) &&
           sim_fit_find_names(given, call, err);
}

void sim_report_trend(sim_report *report, const sim_strings *terms, const double *coefficient,
                      const double *se)
{
    for (size_t j = 0; j <= terms->size; j++)
        sim_report_row(report, j ? terms->at[j - 1] : "intercept",
                       coefficient ? coefficient[j] : NAN, se ? se[j] : NAN);
}

static void describe_model(const sim_fit_values *given, const sim_record *pattern,
                           sim_report *report)
{
    sim_document *members = &report->members;
    sim_report_text(report, report->model, "name", given->name);
    cJSON *trend = sim_document_add(members, report->model, "trend", cJSON_CreateArray());
    for (size_t j = 0; j < given->trend.size; j++)
        sim_report_text(report, trend, NULL, given->trend.at[j]);
    sim_document_add(members, report->model, "define", cJSON_CreateRaw(given->definitions));
    sim_report_number(report, members->root, "n", (double)pattern->rows.rows);
}

/* A table shows no members, so an unsound fit has a row that says so too. */
static void pass_verdict(sim_report *report, const sim_record *pattern, bool fitted, sim_error *err)
{
    sim_document *members = &report->members;
    sim_document_add(members, members->root, "sound", cJSON_CreateBool(report->doubts.size == 0));
    if (report->doubts.size == 0)
        return;
    const char *problem = sim_buffer_string(&report->doubts);
    sim_report_text(report, members->root, "problem", problem);
    if (fitted)
        sim_report_row(report, "unsound", 1, NAN);
    sim_buffer which = {0};
    sim_put_pattern_name(&which, pattern);
    sim_warn(err, "%.200s%s: %s", sim_buffer_string(&which),
             fitted ? "the fit is unsound" : "there is no fit", problem);
    sim_buffer_free(&which);
}

/* One of many patterns may defy the model by chance, but for a lone one that is an error. */
static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_fitter *self = (const sim_fitter *)model;
    const sim_fit_values *given = self->given;
    sim_report report = sim_report_start(&draw->result);
    describe_model(given, draw->input, &report);
    sim_error failure = self->fault;
    failure.listener = err->listener;
    const bool fitted = !self->fault.status && given->kind->fit(self, draw, &report, &failure);
    if (!fitted) {
        report.doubts.size = 0;
        sim_buffer_put(&report.doubts, failure.message);
        sim_report_trend(&report, &given->trend, NULL, NULL);
        if (given->kind->blank)
            given->kind->blank(given, &report);
    }
    const bool ok = fitted || draw->input->sim || draw->input->keys.size > 0;
    if (ok)
        pass_verdict(&report, draw->input, fitted, err);
    sim_report_command(&report, self);
    return sim_report_finish(&report, err) && (ok || sim_fail(err, "%s", failure.message));
}

static void destroy(sim_model *model)
{
    sim_fitter *self = (sim_fitter *)model;
    sim_poisson_plan_free(&self->plan);
    free(self->covariogram.mean);
    sim_window_release(self->region);
}

static bool compile_trend(const sim_strings *texts, sim_job *job, sim_trend *trend, sim_error *err)
{
    sim_record plane = {0};
    sim_scope scope = job->scope;
    scope.table = &plane;
    const sim_field **terms = SIM_JOB_TAKE(job, const sim_field *, texts->size + 1, err);
    bool ok = terms && sim_record_start(&plane, SIM_POINTS, 2, NULL, err);
    for (size_t j = 0; ok && j < texts->size; j++) {
        sim_field *term = sim_job_field(job, (sim_field_text){"trend", texts->at[j]}, &scope, err);
        if ((ok = (terms[j] = term))) {
            term->name = texts->at[j];
            term->missing = NAN;
        }
    }
    sim_record_free(&plane);
    *trend = (sim_trend){terms, texts->size};
    return ok;
}

/* If nothing can be fitted in this window but other patterns may have other windows, the fault is
 * kept, and gives this window's patterns NA. Otherwise it ends the run. */
static bool prepare(sim_fitter *self, const sim_job *job, sim_error *err)
{
    self->fault.listener = err->listener;
    if (self->given->kind->prepare(self, &self->fault))
        return true;
    const sim_input *input = job->context.input;
    const bool windows_differ = !input->given || input->windows.windows.size > 0;
    return (windows_differ && (job->input->sim || job->input->keys.size > 0)) ||
           sim_fail(err, "%s", self->fault.message);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    if (!sim_job_require_points(job, err) || !sim_job_require_window(job, err) ||
        !sim_require_plane(job->window, err))
        return NULL;
    sim_fitter *self = SIM_NEW(sim_fitter, 1, err);
    if (!self)
        return NULL;
    self->model =
        (sim_model){.uses = SIM_USES_RECORD, .effort = EFFORT, .begin = begin, .destroy = destroy};
    self->given = values;
    const sim_strings *types = &self->given->types;
    return sim_model_done(
        &self->model,
        sim_report_head(&self->model.head, job->window, err) &&
            compile_trend(&self->given->trend, job, &self->trend, err) &&
            (types->size == 0 || (self->types = sim_job_type_names(job, types, err))) &&
            (self->window_option = sim_fit_window_option(job, err)) && prepare(self, job, err));
}

const sim_tool sim_ppfit_tool = {
    .name = "ppfit",
    .summary = "Fit a Poisson, cluster, Cox or Gibbs model to each pattern.",
    .example = "rthomas 25 0.04 8 -w unit | ppfit thomas -f csv",
    .kind = SIM_FILTER,
    .measures = true,
    .omits = SIM_RANDOMNESS,
    .format = "json",
    .size = sizeof(sim_fit_values),
    .params = params,
    .configure = configure,
    .build = build,
};
