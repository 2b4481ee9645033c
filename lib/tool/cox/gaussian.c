/* rgrf and rlgcp: a Gaussian random field, and the Cox process of its exponential. */
#include "process/cox/lgcp.h"
#include "tool/condition.h"
#include "tool/pixels.h"
#include "tool/registry.h"

/* In the order of sim_covariance_kind. */
#define MODELS "exponential|gauss|stable|gencauchy|matern"

/* Pixels to a scale, as far as so many in all. With fewer than the least, there is a warning. */
#define USUAL_FINENESS 8
#define LEAST_FINENESS 2
#define MOST_PIXELS (2048 * 2048)

typedef struct {
    sim_covariance covariance;
    sim_field_text mu;
    sim_number_list dim;
    sim_condition condition;
    bool save_lambda;
} gaussian_values;

#define AT(member) SIM_AT(gaussian_values, member)

static const sim_param model[] = {
    {"model", "MODEL", "the covariance: " MODELS, AT(covariance.kind), .models = MODELS,
     .preset = "exponential", .operand = true},
    {0},
};

static const sim_param covariance[] = {
    {"var", "V", "the field's variance", AT(covariance.variance), .preset = "1",
     .range = SIM_NOT_NEGATIVE},
    {"scale", "H", "the covariance's unit of distance; required", AT(covariance.scale),
     .absent = NAN, .range = SIM_POSITIVE},
    {"alpha", "A", "stable and gencauchy: the smoothness, above 0 and at most 2",
     AT(covariance.alpha), .absent = NAN},
    {"beta", "B", "gencauchy: the power by which the tail falls", AT(covariance.beta),
     .absent = NAN, .range = SIM_POSITIVE},
    {"nu", "NU", "matern: the smoothness", AT(covariance.nu), .absent = NAN, .range = SIM_POSITIVE},
    {SIM_NEST(gaussian_values, dim, sim_dim_params)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    gaussian_values *given = values;
    return sim_covariance_init(&given->covariance, &call->arena, err) &&
           sim_condition_check(&given->condition, call, err);
}

static bool choose_pixels(const gaussian_values *given, const sim_job *job, size_t size[static 2],
                          sim_error *err)
{
    const sim_window *window = job->window;
    const double scale = given->covariance.scale;
    const double span[] = {window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]};
    const double finest =
        sim_max(sqrt(span[0] * span[1] / MOST_PIXELS), sim_max(span[0], span[1]) / MOST_PIXELS);
    if (!sim_choose_pixels(job, given->dim, window, sim_max(scale / USUAL_FINENESS, finest), size,
                           err))
        return false;
    const double step = sim_max(span[0] / (double)size[0], span[1] / (double)size[1]);
    if (step * LEAST_FINENESS > scale && !given->dim.at)
        sim_warn(err, "a pixel is %.3g across, too coarse for a scale of %.3g; raise `dim`", step,
                 scale);
    return true;
}

static bool describe_field(const gaussian_values *given, sim_job *job, sim_grf *grf, sim_error *err)
{
    grf->covariance = given->covariance;
    return (grf->mean = sim_job_field(job, given->mu, &job->scope, err)) &&
           choose_pixels(given, job, grf->pixels, err);
}

static sim_model *build_field(const void *values, sim_job *job, sim_error *err)
{
    sim_grf grf;
    return describe_field(values, job, &grf, err) ? sim_grf_model(&grf, job->window, err) : NULL;
}

const sim_tool sim_rgrf_tool = {
    .name = "rgrf",
    .summary = "Simulate a stationary Gaussian random field, as an image.",
    .example = "rgrf matern --nu 1.5 --scale 0.1 -w unit -f asc",
    .size = sizeof(gaussian_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(model)},
            {"mu", "MU", "the mean: a field", AT(mu), .preset = "0", .operand = true},
            {SIM_INCLUDE(covariance)},
            {0},
        },
    .configure = configure,
    .build = build_field,
};

static sim_model *build_process(const void *values, sim_job *job, sim_error *err)
{
    const gaussian_values *given = values;
    sim_grf grf;
    if (!describe_field(given, job, &grf, err))
        return NULL;
    return sim_lgcp_model(&grf, given->condition, given->save_lambda, job->window, err);
}

const sim_tool sim_rlgcp_tool = {
    .name = "rlgcp",
    .summary = "Simulate a log-Gaussian Cox process.",
    .example = "rlgcp exponential 4 --var 0.5 --scale 0.1 -w unit -f csv",
    .size = sizeof(gaussian_values),
    .params =
        (const sim_param[]){
            {SIM_INCLUDE(model)},
            {"mu", "MU", "the mean of the log intensity: a field", AT(mu), .preset = "0",
             .operand = true},
            {"save-lambda", "FILE", "write the random intensity here, as an image", AT(save_lambda),
             .channel = SIM_LGCP_LAMBDA_CHANNEL},
            {SIM_INCLUDE(covariance)},
            {SIM_NEST(gaussian_values, condition, sim_condition_params)},
            {0},
        },
    .configure = configure,
    .build = build_process,
};
