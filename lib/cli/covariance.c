#include "cli/covariance.h"

#include "cli/names.h"

/* In the order of sim_covariance_kind. */
#define MODELS "exponential|gauss|stable|gencauchy|matern"

/* Pixels to a scale, as far as so many in all. With fewer than the least, there is a warning. */
#define USUAL_FINENESS 8
#define LEAST_FINENESS 2
#define MOST_PIXELS (2048 * 2048)

static const char *model;
static sim_covariance given = {.variance = 1, .scale = NAN, .alpha = NAN, .beta = NAN, .nu = NAN};

const cli_option cli_model_option[] = {
    {"model", "MODEL", "the covariance: " MODELS, .text = &model, .operand = true},
    {0},
};

const cli_option cli_covariance_options[] = {
    {"var", "V", "the field's variance; default 1", .number = &given.variance,
     .range = CLI_NOT_NEGATIVE},
    {"scale", "H", "the covariance's unit of distance; required", .number = &given.scale,
     .range = CLI_POSITIVE},
    {"alpha", "A", "stable and gencauchy: the smoothness, above 0 and at most 2",
     .number = &given.alpha},
    {"beta", "B", "gencauchy: the power by which the tail falls", .number = &given.beta,
     .range = CLI_POSITIVE},
    {"nu", "NU", "matern: the smoothness", .number = &given.nu, .range = CLI_POSITIVE},
    {0},
};

static bool choose_pixels(const cli_job *job, size_t size[static 2], sim_error *err)
{
    const sim_window *window = job->window;
    const double span[] = {window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]};
    const double finest =
        sim_max(sqrt(span[0] * span[1] / MOST_PIXELS), sim_max(span[0], span[1]) / MOST_PIXELS);
    if (!cli_pixels(job, window, sim_max(given.scale / USUAL_FINENESS, finest), size, err))
        return false;
    const double step = sim_max(span[0] / (double)size[0], span[1] / (double)size[1]);
    if (step * LEAST_FINENESS > given.scale && !cli_given(job->session, "dim"))
        sim_warn(err, "a pixel is %.3g across, too coarse for a scale of %.3g; raise --dim", step,
                 given.scale);
    return true;
}

bool cli_grf(cli_job *job, const cli_field *mean, sim_grf *grf, sim_error *err)
{
    int kind;
    if (!cli_name("model", model, MODELS, &kind, err))
        return false;
    grf->covariance = given;
    grf->covariance.kind = (sim_covariance_kind)kind;
    return sim_covariance_init(&grf->covariance, &job->arena, err) &&
           (grf->mean = cli_compile(job, mean, &job->scope, err)) &&
           choose_pixels(job, grf->pixels, err);
}
