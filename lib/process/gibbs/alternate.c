/* Given the other types, each type is a Poisson process outside their hard cores, so a cycle
 * redraws each type in turn from that conditional law.
 *
 * Area interaction is the marginal law of the first type in such a mixture (Widom and Rowlinson
 * 1970). It has intensity beta eta, and the second has log(eta) / (pi r^2). Summing over the second
 * leaves a factor that falls exponentially with the area of the first's discs. Those are not
 * clipped to the window, so the second lives on a larger one. */
#include "process/gibbs/alternate.h"

#include "geom/index/grid.h"
#include "process/gibbs/settling.h"
#include "random/variates.h"

#define EFFORT_PER_POINT 10
/* A chain gives up after so many tests, each a third further on than the last. */
enum { MOST_TESTS = 14 };
#define PLAIN_RISE 2.8 /* see sim_settling_rise */
/* A polygon's rounded corners fall a little short of the distance that it is grown by. */
#define DILATION_MARGIN 1.05

typedef struct {
    sim_majorant majorant;
    double beta;
} species;

typedef struct {
    sim_model model;
    const sim_gibbs *gibbs;
    sim_alternate settings;
    species *species; /* the model's types, and perhaps a hidden one */
    size_t count;
    double *core;    /* the hard-core distances, count * count of them */
    sim_field *flat; /* the hidden species' trend, which is 1 */
} alternate;

/* The present points of one species, in one chain. */
typedef struct {
    sim_block points;
    sim_grid grid;
} population;

static bool is_outside_cores(const alternate *self, const population *all, size_t own,
                             const double *point)
{
    for (size_t other = 0; other < self->count; other++) {
        const double core = self->core[own * self->count + other];
        if (core == 0)
            continue;
        sim_near near = sim_grid_near(&all[other].grid, point, core);
        if (sim_near_next(&near))
            return false;
    }
    return true;
}

static bool redraw(const alternate *self, population *all, size_t own, sim_rng *rng, sim_error *err)
{
    const species *kind = &self->species[own];
    sim_block *points = &all[own].points;
    const size_t count = (size_t)sim_poisson(rng, kind->beta * kind->majorant.mass);
    if (!sim_block_reset(points, 2, err) ||
        !sim_majorant_propose(&kind->majorant, rng, count, points, err))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < points->rows; i++) {
        const double point[] = {points->column[0][i], points->column[1][i]};
        points->column[0][kept] = point[0];
        points->column[1][kept] = point[1];
        kept += is_outside_cores(self, all, own, point);
    }
    points->rows = kept;
    return sim_grid_load(&all[own].grid, sim_rows_from(points, 0), err);
}

static bool init_grid(const alternate *self, population *all, size_t own, sim_error *err)
{
    const species *kind = &self->species[own];
    double reach = 0;
    for (size_t other = 0; other < self->count; other++)
        reach = sim_max(reach, self->core[own * self->count + other]);
    return sim_grid_init(&all[own].grid, sim_window_domain(kind->majorant.window), reach,
                         kind->beta * kind->majorant.estimate, self->settings.periodic, err);
}

static bool write_types(const sim_gibbs *gibbs, const population *all, sim_block *out,
                        sim_error *err)
{
    for (size_t m = 0; m < gibbs->types; m++) {
        const size_t first = out->rows;
        if (!sim_block_append(out, sim_rows_from(&all[m].points, 0), err))
            return false;
        for (size_t row = first; gibbs->labels && row < out->rows; row++)
            out->column[2][row] = gibbs->labels[m];
    }
    return true;
}

typedef struct {
    const alternate *self;
    population *all;
    sim_rng rng;
    uint64_t cycles; /* so far */
    sim_settling *settling;
} chain;

static void take_census(const chain *run)
{
    for (size_t m = 0; m < run->self->gibbs->types; m++) {
        const sim_block *points = &run->all[m].points;
        for (size_t i = 0; i < points->rows; i++)
            sim_settling_count(run->settling,
                               (double[]){points->column[0][i], points->column[1][i]}, m);
    }
    sim_settling_advance(run->settling);
}

static bool run_until(chain *run, double end, sim_error *err)
{
    while ((double)run->cycles < end) {
        sim_progress(err, "cycle %llu", (unsigned long long)++run->cycles);
        for (size_t m = 0; m < run->self->count; m++)
            if (!redraw(run->self, run->all, m, &run->rng, err))
                return false;
        if (run->cycles == run->settling->next)
            take_census(run);
    }
    return true;
}

static bool run_given_cycles(chain *run, sim_error *err)
{
    if (!run_until(run, run->self->settings.cycles, err))
        return false;
    const double rise = sim_settling_rise(run->settling);
    if (fabs(rise) > PLAIN_RISE)
        sim_warn(err, "the count was still %s after %llu cycles; raise `ncycles`",
                 rise > 0 ? "rising" : "falling", (unsigned long long)run->cycles);
    return true;
}

static bool run_until_settled(chain *run, sim_error *err)
{
    for (int test = 0; test < MOST_TESTS; test++) {
        const double end = run->self->settings.cycles * pow(SIM_SETTLING_OVERRUN, test);
        if (!run_until(run, end / SIM_SETTLING_OVERRUN, err))
            return false;
        if (sim_has_settled(run->settling))
            return run_until(run, end, err);
    }
    sim_warn(err, "the chain did not settle, so its result may be far from the model's law; "
                  "`ncycles` sets a longer run");
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const alternate *self = (const alternate *)model;
    population *all = SIM_NEW(population, self->count, err);
    chain run = {self, all, sim_draw_stream(draw)};
    run.settling =
        sim_settling_new(model->head.window, self->gibbs->reach, model->expected, 1, err);
    bool ok = all && run.settling;
    for (size_t m = 0; ok && m < self->count; m++)
        ok = init_grid(self, all, m, err);
    ok = ok && (self->settings.settle ? run_until_settled : run_given_cycles)(&run, err);
    ok = ok && write_types(self->gibbs, all, &draw->result.rows, err);
    for (size_t m = 0; all && m < self->count; m++) {
        sim_block_free(&all[m].points);
        sim_grid_free(&all[m].grid);
    }
    free(all);
    free(run.settling);
    return ok;
}

static void destroy(sim_model *model)
{
    alternate *self = (alternate *)model;
    for (size_t m = 0; self->species && m < self->count; m++)
        sim_majorant_free(&self->species[m].majorant);
    free(self->species);
    free(self->core);
    sim_field_free(self->flat);
}

static bool check_term(const sim_term *term, size_t factors, sim_error *err)
{
    bool suits = term->higher_order_count == 0 || (term->cif == &sim_areaint && factors == 1);
    for (size_t k = 0; term->pairs && k < term->side * term->side; k++) {
        const sim_pair *pair = &term->pairs[k];
        const bool same_type = k % (term->side + 1) == 0;
        suits &= pair->reach == (same_type ? 0 : pair->core);
    }
    if (!suits)
        return sim_misuse(
            err,
            "%s: the alternating sampler takes one areaint, or multihard with no core "
            "between points of the same type; use rmh",
            term->cif->name);
    return term->higher_order_count == 0 || term->higher_order->coefficient > 0 ||
           sim_misuse(err, "areaint: the alternating sampler needs eta of 1 or more; use rmh");
}

static bool add_types(alternate *self, sim_window *window, sim_error *err)
{
    const sim_gibbs *gibbs = self->gibbs;
    for (size_t m = 0; m < gibbs->types; m++) {
        self->species[m].beta = gibbs->beta[m];
        for (size_t other = 0; other < gibbs->types; other++)
            self->core[m * self->count + other] = sim_gibbs_core(gibbs, m, other);
        if (!sim_majorant_init(&self->species[m].majorant, gibbs->trends[m], window, err))
            return false;
    }
    return true;
}

/* Adds the second species of the Widom-Rowlinson mixture, which is not output. */
static bool add_hidden(alternate *self, const sim_higher_order *area, sim_window *window,
                       sim_error *err)
{
    const size_t last = self->count - 1;
    for (size_t m = 0; m < last; m++) {
        self->species[m].beta *= exp(area->coefficient);
        self->core[m * self->count + last] = self->core[last * self->count + m] = area->r;
    }
    species *hidden = &self->species[last];
    hidden->beta = area->coefficient / (SIM_PI * sim_square(area->r));
    sim_window *wider =
        sim_window_dilate(window, self->settings.periodic ? 0 : DILATION_MARGIN * area->r, err);
    const bool ok = wider && (self->flat = sim_field_of("the hidden type", 1, err)) &&
                    sim_majorant_init(&hidden->majorant, (sim_intensity){self->flat}, wider, err);
    sim_window_release(wider);
    return ok;
}

static bool plan(alternate *self, sim_window *window, sim_error *err)
{
    const sim_gibbs *gibbs = self->gibbs;
    for (size_t i = 0; i < gibbs->term_count; i++)
        if (!check_term(&gibbs->terms[i], gibbs->higher_order_count, err))
            return false;
    self->count = gibbs->types + gibbs->higher_order_count;
    return (!self->settings.periodic || sim_gibbs_check_torus(gibbs, window, err)) &&
           (self->species = SIM_NEW(species, self->count, err)) &&
           (self->core = SIM_NEW(double, self->count * self->count, err)) &&
           add_types(self, window, err) &&
           (gibbs->higher_order_count == 0 || add_hidden(self, gibbs->higher_order, window, err));
}

sim_model *sim_alternate_model(const sim_gibbs *gibbs, sim_alternate settings, sim_window *window,
                               sim_error *err)
{
    alternate *self = sim_require_plane(window, err) ? SIM_NEW(alternate, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (alternate){{.begin = begin, .destroy = destroy}, gibbs, settings};
    const bool ok =
        sim_gibbs_start_record(gibbs, &self->model.head, window, err) && plan(self, window, err);
    for (size_t m = 0; ok && m < self->count; m++)
        self->model.expected += self->species[m].beta * self->species[m].majorant.estimate;
    self->model.effort = EFFORT_PER_POINT * settings.cycles * (1 + self->model.expected);
    return sim_model_done(&self->model, ok);
}
