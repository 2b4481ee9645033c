#include "geom/window/derive.h"
#include "io/mark.h"
#include "stat/smooth.h"
#include "tool/pixels.h"
#include "tool/registry.h"
#include "tool/summary/facts.h"

#include <strings.h>

/* Without `dim`, pixels are no wider than a given sigma until there are this many on a side. */
#define MOST_USUAL_PIXELS 1024
/* Sigma is within this factor of the window's size, either way, so that round-off stays small. */
#define SIGMA_RANGE 1e7

typedef enum { GIVEN, SCOTT, LIKELIHOOD } sigma_rule;

typedef struct {
    const char *sigma_text, *risk, *column;
    sim_number_list dim;
    sim_field_text weights;
    bool at_points;

    sigma_rule rule;
    double sigma, type;
} density_values;

#define AT(member) SIM_AT(density_values, member)

static const sim_param params[] = {
    {"sigma", "S|scott|likelihood", "the kernel's standard deviation, or a rule for it",
     AT(sigma_text), .preset = "scott"},
    {SIM_NEST(density_values, dim, sim_dim_params)},
    {"weights", "F", "each point's weight: a column, an expression or @image", AT(weights),
     .preset = "1"},
    {"at-points", NULL, "add the estimate at each point, from the others, as a column",
     AT(at_points), .excludes = "dim"},
    {"risk", "TYPE", "the log ratio of this type's density to the rest's", AT(risk)},
    {"column", "NAME", "the column of types; by default, type", AT(column)},
    {0},
};

static bool configure(void *values, sim_call *call, sim_error *err)
{
    density_values *given = values;
    const char *text = given->sigma_text;
    given->rule = strcasecmp(text, "scott") == 0        ? SCOTT
                  : strcasecmp(text, "likelihood") == 0 ? LIKELIHOOD
                                                        : GIVEN;
    if (given->rule == GIVEN &&
        !sim_call_number(call, "sigma", text, SIM_POSITIVE, &given->sigma, err))
        return sim_fail_within(err, "`sigma` is a positive number, scott or likelihood");
    /* CSV would lose an image's window and sigma, so that is no default for one. */
    sim_common *common = &call->common;
    if (!given->at_points && !common->format && !common->output)
        common->format = "json";
    if (!given->risk)
        return !given->column || sim_misuse(err, "`column` is only for `risk`");
    return sim_mark_from_text(&given->type, given->risk, strlen(given->risk), false, &call->arena,
                              err);
}

typedef struct {
    sim_model model;
    const density_values *given;
    const sim_field *weights;
    size_t types; /* their column, for a risk */
    sim_shape outline;
    sim_image *coverage; /* NULL for estimates at the points */
} estimator;

static bool weigh(const estimator *self, sim_rows points, double *weight, sim_error *err)
{
    sim_field_evaluate(self->weights, points, weight);
    for (size_t i = 0; i < points.count; i++)
        if (!(weight[i] >= 0 && isfinite(weight[i])))
            return sim_field_refuse(
                self->weights, weight[i],
                (double[]){sim_rows_column(points, 0)[i], sim_rows_column(points, 1)[i]}, 2,
                "but must be finite and not negative", err);
    return true;
}

static bool choose_sigma(const estimator *self, sim_smoothing *smoothing, sim_draw *draw,
                         sim_error *err)
{
    const sigma_rule rule = self->given->rule;
    const sim_image *frame = self->coverage;
    smoothing->sigma = rule == SCOTT ? sim_sigma_by_scott(smoothing) : self->given->sigma;
    if (rule == LIKELIHOOD && !sim_sigma_by_likelihood(smoothing, draw->threads, err))
        return false;
    if (rule != GIVEN && frame &&
        smoothing->sigma < sim_max(sim_image_step(frame, 0), sim_image_step(frame, 1)) / 2)
        sim_note(err, "sigma is under half a pixel; a greater `dim` would show more");
    return sim_add_number_fact(&draw->result, "sigma", smoothing->sigma, err);
}

/* Gives the result an image, or fills its last column. */
static bool estimate(const estimator *self, const sim_smoothing *smoothing, bool logarithm,
                     sim_record *result, sim_error *err)
{
    if (self->coverage) {
        free(result->image);
        return (result->image = sim_smooth_image(smoothing, self->coverage, logarithm, err));
    }
    double *values = result->rows.column[result->rows.width - 1];
    const bool ok = sim_smooth_at_points(smoothing, values, err);
    for (size_t i = 0; !logarithm && i < smoothing->points.count; i++)
        values[i] = exp(values[i]);
    return ok;
}

static double *values_of(const sim_record *result)
{
    return result->image ? result->image->value : result->rows.column[result->rows.width - 1];
}

/* Keeps the weights of one side, scaled to add up to 1. A point of no type is on neither side.
 * Returns whether there are any. */
static bool take_side(const estimator *self, const sim_smoothing *all, bool chosen, double *weight)
{
    double total = 0;
    for (size_t i = 0; i < all->points.count; i++) {
        const double type = sim_rows_column(all->points, self->types)[i];
        const bool kept =
            !sim_cell_missing(type) && sim_cell_same(type, self->given->type) == chosen;
        total += weight[i] = kept ? all->weight[i] : 0;
    }
    for (size_t i = 0; total > 0 && i < all->points.count; i++)
        weight[i] /= total;
    return total > 0;
}

/* A replicate may lack a type by chance, but for a lone pattern that is a slip of the pen. */
static bool excuse_lack(const sim_record *pattern, bool chosen, sim_error *err)
{
    const char *fault = chosen ? "no point's type is that of `risk`"
                               : "no point's type differs from that of `risk`";
    if (pattern->sim)
        sim_warn(err, "in some patterns %s, so the risk is missing", fault);
    return pattern->sim || sim_fail(err, "%s", fault);
}

static bool estimate_risk(const estimator *self, const sim_smoothing *all, sim_draw *draw,
                          sim_error *err)
{
    const size_t count = self->coverage ? sim_image_pixels(self->coverage) : all->points.count;
    double *weight = SIM_NEW(double, all->points.count, err), *rest = SIM_NEW(double, count, err);
    sim_smoothing side = *all;
    side.weight = weight;
    bool ok = weight && rest;
    for (int chosen = 0; ok && chosen < 2; chosen++) {
        ok = (take_side(self, all, chosen, weight) || excuse_lack(draw->input, chosen, err)) &&
             estimate(self, &side, true, &draw->result, err);
        double *values = ok ? values_of(&draw->result) : NULL;
        for (size_t i = 0; ok && i < count; i++)
            if (chosen)
                values[i] = isfinite(values[i] - rest[i]) ? values[i] - rest[i] : NAN;
            else
                rest[i] = values[i];
    }
    free(weight);
    free(rest);
    return ok;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const estimator *self = (const estimator *)model;
    const sim_rows points = sim_rows_from(&draw->input->rows, 0);
    double *weight = SIM_NEW(double, points.count, err);
    sim_smoothing smoothing = {model->head.window, &self->outline, points, weight};
    const bool ok = weight && weigh(self, points, weight, err) &&
                    choose_sigma(self, &smoothing, draw, err) &&
                    (self->coverage || sim_block_append(&draw->result.rows, points, err)) &&
                    (self->given->risk ? estimate_risk(self, &smoothing, draw, err)
                                       : estimate(self, &smoothing, false, &draw->result, err));
    free(weight);
    return ok;
}

static void destroy(sim_model *model)
{
    estimator *self = (estimator *)model;
    sim_shape_free(&self->outline);
    free(self->coverage);
}

static bool trace_window(estimator *self, sim_window *window, sim_error *err)
{
    sim_window *polygon = sim_window_polygonal(window, err);
    const bool ok = polygon && sim_window_outline(polygon, &self->outline, err);
    sim_window_release(polygon);
    return ok;
}

static bool start_head(estimator *self, const sim_job *job, sim_error *err)
{
    const density_values *given = self->given;
    const sim_window *window = job->window;
    const double side = sim_max(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    sim_record *head = &self->model.head;
    size_t size[2];
    if (given->rule == GIVEN && !(fabs(log(given->sigma / side)) <= log(SIGMA_RANGE)))
        return sim_fail(err, "a `sigma` of %g does not suit a window %g across; check the units",
                        given->sigma, side);
    if (given->at_points) {
        const bool ok = sim_record_start_like(head, job->input, err);
        head->facts.size = 0;
        return ok && sim_record_add_column(head, given->risk ? "risk" : "density", err);
    }
    const double longest =
        given->rule == GIVEN ? sim_max(given->sigma, side / MOST_USUAL_PIXELS) : INFINITY;
    return sim_choose_pixels(job, given->dim, window, longest, size, err) &&
           (self->coverage = sim_coverage_new(window, &self->outline, size, err)) &&
           sim_record_start(head, SIM_IMAGE, 0, job->window, err);
}

static sim_model *build(const void *values, sim_job *job, sim_error *err)
{
    const density_values *given = values;
    if (!sim_job_require_points(job, err) || !sim_job_require_window(job, err) ||
        !sim_require_plane(job->window, err))
        return NULL;
    sim_field *weights = sim_job_field(job, given->weights, &job->scope, err);
    estimator *self = weights ? SIM_NEW(estimator, 1, err) : NULL;
    if (!self)
        return NULL;
    weights->missing = NAN;
    *self =
        (estimator){{.uses = SIM_USES_RECORD, .effort = 1e5, .begin = begin, .destroy = destroy},
                    given,
                    weights};
    const char *column = given->column ? given->column : sim_record_type_column(job->input);
    sim_record *head = &self->model.head;
    return sim_model_done(
        &self->model,
        (!given->risk || sim_record_require_column(job->input, column, &self->types, err)) &&
            trace_window(self, job->window, err) && start_head(self, job, err) &&
            sim_add_text_fact(head, "function", given->risk ? "risk" : "density", err) &&
            (!given->risk || sim_add_text_fact(head, "risk", given->risk, err)));
}

const sim_tool sim_ppdensity_tool = {
    .name = "ppdensity",
    .summary = "Estimate each pattern's intensity, or a relative risk, by a Gaussian kernel.",
    .example = "rthomas 10 0.05 8 -w unit | ppdensity --sigma 0.05 --dim 16 -f asc",
    .kind = SIM_FILTER,
    .measures = true,
    .omits = SIM_RANDOMNESS,
    .size = sizeof(density_values),
    .params = params,
    .configure = configure,
    .build = build,
};
