/* A replicate draws the field and exponentiates it. Poisson points are then scattered over whole
 * pixels, under a majorant of the mean, and are clipped to the window and thinned to the mean
 * itself. For a fixed count, fields are drawn until one is accepted, by the trials of
 * process/conditioning.h. */
#include "process/cox/lgcp.h"

#include "field/raster.h"
#include "process/cox/gaussian.h"
#include "process/cox/log_mean.h"
#include "process/cox/prospects.h"
#include "process/cox/scatter.h"
#include "random/variates.h"

/* The factor 1/p on a trial's intensity. A trial's points cost little beside its field, and this is
 * within 15% of the best acceptance. */
#define BOOST 4.0

typedef struct {
    sim_model model;
    sim_gaussian field;
    sim_image *mean; /* NULL if the mean is constant and the window a rectangle */
    double constant_mean;
    sim_log_majorant majorant; /* {0} if the mean is constant */
    double peak;               /* the highest mean intensity of a pixel */
    sim_condition condition;
    bool save_lambda;
} lgcp;

struct sim_draw_state {
    sim_scatter scatter;
};

/* Replaces the field by the exponential of its sum with a mean, which is NULL for the constant. */
static void exponentiate(const lgcp *self, sim_image *field, const sim_image *mean)
{
    for (size_t i = 0; i < sim_image_pixels(field); i++)
        field->value[i] = exp(field->value[i] + (mean ? mean->value[i] : self->constant_mean));
}

/* The log of the rate at which each pixel's points are proposed, less the field. */
static const sim_image *proposal_mean(const lgcp *self)
{
    return self->majorant.level ? self->majorant.level : self->mean;
}

/* Draws a trial's field. The rate of proposals goes to the draw's state, and if the intensity is to
 * be saved, the field goes to *copy. */
static bool draw_intensity(const lgcp *self, const sim_draw *draw, uint64_t trial, sim_image **copy,
                           sim_error *err)
{
    sim_scatter *scatter = &draw->state->scatter;
    sim_scatter_free(scatter);
    const sim_key key = sim_key_with(sim_key_with(draw->key, UINT64_MAX - 1), trial);
    sim_image *image = sim_gaussian_draw(&self->field, key, draw->threads, err);
    if (!image)
        return false;
    free(*copy);
    *copy = self->save_lambda ? sim_image_copy(image, err) : NULL;
    exponentiate(self, image, proposal_mean(self));
    return sim_scatter_init(scatter, image, err) && (*copy || !self->save_lambda) &&
           (BOOST * scatter->mass < SIM_MAX_WHOLE ||
            sim_fail(err, "the random intensity holds %.4g points; lower `var`", scatter->mass));
}

/* Scatters a block of points at most, and appends those in the window that are inside the
 * condition's region if `region` is true, or outside it if not. */
static bool scatter_in(const lgcp *self, const sim_scatter *scatter, size_t count, bool region,
                       sim_rng *rng, sim_block *out, sim_error *err)
{
    const size_t first = out->rows;
    if (!sim_scatter_points(scatter, rng, count, out, err))
        return false;
    if (!self->majorant.level)
        sim_window_clip(self->model.head.window, out, first);
    else if (!sim_log_majorant_thin(&self->majorant, rng, out, first, err))
        return false;
    bool keep[SIM_BLOCK_ROWS];
    sim_condition_test(&self->condition, sim_rows_from(out, first), keep);
    for (size_t i = 0; !region && i < out->rows - first; i++)
        keep[i] = !keep[i];
    sim_block_retain(out, first, keep);
    return true;
}

static size_t next_batch(double left)
{
    return (size_t)sim_min(left, SIM_BLOCK_ROWS);
}

/* Counts a trial's points in the region only as far as it takes to judge it. `mean` gets the
 * intensity's mass there, roughly. */
static bool test_trial(const lgcp *self, const sim_scatter *scatter, sim_rng *rng,
                       sim_block *scratch, bool *accepted, double *mean, sim_error *err)
{
    const sim_condition *condition = &self->condition;
    const double all = sim_poisson(rng, BOOST * scatter->mass), u = sim_uniform(rng);
    const bool all_inside =
        !condition->region && !self->majorant.level && self->model.head.window->kind == SIM_BOX;
    double done = all_inside ? all : 0, found = done;
    for (;;) {
        const double likeliest = sim_clamp(BOOST * condition->count, found, found + all - done);
        *accepted = u < sim_condition_acceptance(condition, likeliest, 1 / BOOST);
        if (done == all || (!*accepted && done > 0))
            break;
        const size_t batch = next_batch(all - done);
        if (!scatter_in(self, scatter, batch, true, rng, scratch, err))
            return false;
        done += (double)batch;
        found += (double)scratch->rows;
        scratch->rows = 0;
    }
    *mean = scatter->mass * found / sim_max(done, 1);
    return true;
}

static bool find_intensity(const lgcp *self, sim_draw *draw, sim_rng *rng, sim_image **copy,
                           sim_error *err)
{
    const size_t max_trials =
        sim_condition_max_trials(&self->condition, sim_gaussian_effort(&self->field) / 2);
    sim_prospects prospects = {&self->field, self->peak,
                               sim_condition_extent(&self->condition, self->model.head.window),
                               max_trials};
    for (size_t trial = 0; trial < max_trials; trial++) {
        bool accepted;
        double mean;
        if (!draw_intensity(self, draw, trial, copy, err) ||
            !test_trial(self, &draw->state->scatter, rng, &draw->result.rows, &accepted, &mean,
                        err))
            return false;
        if (accepted)
            return true;
        sim_prospects_add(&prospects, mean);
        if (sim_prospects_hopeless(&prospects, self->condition.count))
            return sim_condition_refuse(&self->condition, "about", prospects.mass, err);
        sim_condition_report(trial + 1, max_trials, err);
    }
    return sim_condition_give_up(&self->condition, max_trials, prospects.mass, err);
}

/* Places the fixed count of independent points in the region, and Poisson points outside it. */
static bool place_fixed(const lgcp *self, sim_draw *draw, sim_rng *rng, sim_error *err)
{
    const sim_scatter *scatter = &draw->state->scatter;
    sim_block *out = &draw->result.rows;
    const size_t count = (size_t)self->condition.count;
    const size_t batch = next_batch(scatter->mass + 1);
    bool ok = true;
    while (ok && out->rows < count)
        ok = scatter_in(self, scatter, batch, true, rng, out, err);
    out->rows = sim_min_size(out->rows, count);
    size_t left = self->condition.region ? (size_t)sim_poisson(rng, scatter->mass) : 0;
    for (; ok && left > 0; left -= next_batch((double)left))
        ok = scatter_in(self, scatter, next_batch((double)left), false, rng, out, err);
    return ok;
}

static bool save(const lgcp *self, sim_sink *sink, sim_image *lambda, sim_error *err)
{
    const sim_record record = {SIM_IMAGE, .window = self->model.head.window, .image = lambda};
    exponentiate(self, lambda, self->mean);
    sim_raster_clip(lambda, record.window);
    return !sink || sink->emit(sink, SIM_LGCP_LAMBDA_CHANNEL, &record, err);
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const lgcp *self = (const lgcp *)model;
    if (!(draw->state = SIM_NEW(struct sim_draw_state, 1, err)))
        return false;
    sim_rng rng = sim_draw_stream(draw);
    sim_image *lambda = NULL;
    bool ok;
    if (sim_condition_applies(&self->condition)) {
        ok = find_intensity(self, draw, &rng, &lambda, err) && place_fixed(self, draw, &rng, err);
    } else if ((ok = draw_intensity(self, draw, 0, &lambda, err))) {
        draw->count = sim_poisson(&rng, draw->state->scatter.mass);
        draw->parts = sim_parts_for(draw->count);
    }
    ok = ok && (!lambda || save(self, draw->sink, lambda, err));
    free(lambda);
    return ok;
}

static bool fill(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err)
{
    return scatter_in((const lgcp *)model, &draw->state->scatter, sim_part_size(part, draw->count),
                      true, &part->rng, out, err);
}

static void end(sim_draw *draw)
{
    sim_scatter_free(&draw->state->scatter);
    free(draw->state);
}

static bool prepare(sim_model *model, sim_error *err)
{
    return sim_gaussian_prepare(&((lgcp *)model)->field, err);
}

static void destroy(sim_model *model)
{
    sim_gaussian_free(&((lgcp *)model)->field);
    free(((lgcp *)model)->mean);
    sim_log_majorant_free(&((lgcp *)model)->majorant);
}

/* Evaluates the field's mean mu, and the expected count: the intensity's mean is exp(mu +
 * variance/2). */
static bool take_mean(lgcp *self, const sim_grf *grf, sim_error *err)
{
    const sim_window *window = self->model.head.window;
    const double half_variance = grf->covariance.variance / 2;
    if (sim_field_constant(grf->mean, &self->constant_mean) && self->constant_mean < INFINITY &&
        window->kind == SIM_BOX) {
        self->peak = exp(self->constant_mean + half_variance);
        self->model.expected = self->peak * window->area;
        return true;
    }
    if (!(self->mean = sim_log_mean(grf->mean, window, grf->pixels, err)) ||
        !(sim_field_constant(grf->mean, NULL) ||
          sim_log_majorant_init(&self->majorant, grf->mean, window, self->mean, err)))
        return false;
    double sum = 0, proposed = 0, used = 0;
    for (size_t i = 0; i < sim_image_pixels(self->mean); i++) {
        self->mean->value[i] = sim_max(self->mean->value[i], -INFINITY); /* for NaN, outside */
        sum += exp(self->mean->value[i] + half_variance);
        const double rate = exp(proposal_mean(self)->value[i] + half_variance);
        proposed += rate;
        self->peak = sim_max(rate, self->peak);
        used += self->mean->value[i] > -INFINITY;
    }
    const double pixel = self->field.step[0] * self->field.step[1];
    self->model.expected = sum * sim_min(window->area / used, pixel);
    self->model.effort = proposed * pixel;
    return true;
}

sim_model *sim_lgcp_model(const sim_grf *grf, sim_condition condition, bool save_lambda,
                          sim_window *window, sim_error *err)
{
    lgcp *self = sim_require_plane(window, err) ? SIM_NEW(lgcp, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (lgcp){{.prepare = prepare, .begin = begin, .end = end, .destroy = destroy},
                   .condition = condition,
                   .save_lambda = save_lambda};
    const bool ok = sim_condition_suits(&condition, window, err) &&
                    sim_record_start(&self->model.head, SIM_POINTS, 2, window, err) &&
                    sim_gaussian_init(&self->field, &grf->covariance, window, grf->pixels, err) &&
                    take_mean(self, grf, err);
    self->model.effort =
        sim_max(self->model.effort, self->model.expected) + sim_gaussian_effort(&self->field);
    if (sim_condition_applies(&condition))
        sim_condition_expect(&condition, &self->model);
    else
        self->model.fill = fill;
    return sim_model_done(&self->model, ok);
}
