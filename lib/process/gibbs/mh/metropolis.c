/* A replicate is one chain, which is paused to save its state, to report and to watch its count. */
#include "process/gibbs/mh/metropolis.h"

#include "process/gibbs/mh/burn_in.h"
#include "process/gibbs/mh/start.h"
#include "process/gibbs/settling.h"

#define EFFORT_PER_STEP 10
#define USUAL_STEPS_PER_POINT 50 /* that a chain takes to settle */
/* A run is plainly too short if it proposes each point's death, or shift, less often than this. */
#define LEAST_SWEEPS 2

typedef struct {
    sim_model model;
    sim_metropolis settings;
    sim_plan plan;
} metropolis;

typedef struct {
    const metropolis *self;
    sim_draw *draw;
    sim_chain chain;
    uint64_t next_save;
    sim_drift drift;
} run;

/* Warns if a run of a given length has plainly not settled. A given start may have done so before,
 * and a run of no steps asks only for the start. */
static void check_length(const run *job, sim_error *err)
{
    const sim_plan *plan = &job->self->plan;
    const sim_control *control = &plan->control;
    const unsigned long long steps = plan->steps;
    const char *drift = sim_drift_verdict(&job->drift, plan->gibbs->max_log_i > 0);
    const double removals = (double)steps * (control->p < 1 ? (1 - control->p) * control->q : 1);
    if (drift)
        sim_warn(err, "the count was still %s after %llu steps; raise `nrep`", drift, steps);
    else if (steps > 0 && !control->x_start && !sim_gibbs_is_poisson(plan->gibbs) &&
             removals < LEAST_SWEEPS * (double)sim_chain_count(&job->chain))
        sim_warn(err, "%llu steps are too few for so many points to settle; raise `nrep`", steps);
}

/* Whether a point's conditional intensity is 0. Only a given start can lie where the trend is. */
static bool is_forbidden(sim_chain *chain, size_t id)
{
    const sim_plan *plan = chain->plan;
    const sim_gibbs *gibbs = plan->gibbs;
    const sim_site *site = &chain->pattern.sites.at[id];
    if (plan->control.x_start && id >= plan->fixed.size &&
        (gibbs->beta[site->type] == 0 ||
         sim_field_at(gibbs->trends[site->type].field, site->at, plan->domain->dim, NULL) <= 0))
        return true;
    return gibbs->min_log_i == -INFINITY && sim_pattern_forbids(&chain->pattern, (uint32_t)id);
}

/* Reports a last state of zero density. Only the starting state can break a hard core, but with a
 * fixed count there may be no state that does not. */
static bool check_possible(sim_chain *chain, sim_error *err)
{
    const sim_plan *plan = chain->plan;
    size_t id = chain->pattern.sites.size;
    while (id > 0 && !is_forbidden(chain, id - 1))
        id--;
    if (id > plan->fixed.size && plan->control.p == 1 && chain->step > 0)
        return sim_fail(err,
                        "after %llu steps the points still lie where the model forbids; ask for "
                        "fewer, or raise `nrep`",
                        (unsigned long long)chain->step);
    if (id > plan->fixed.size)
        sim_warn(err, "some starting points still lie where the model forbids; raise `nrep`");
    else if (id > 0)
        sim_warn(err, "the given points lie closer together than the model allows");
    return true;
}

static bool write_state(run *job, sim_error *err)
{
    const sim_sites *sites = &job->chain.pattern.sites;
    sim_record *result = &job->draw->result;
    result->sim += job->self->model.series > 0;
    result->rows.rows = 0;
    for (const sim_site *site = sites->at; site < sites->at + sites->size; site++)
        if (sim_window_holds(result->window, site->at) &&
            !sim_site_write(site, job->self->plan.gibbs, (double)job->chain.step, result, err))
            return false;
    return true;
}

static bool save_state(run *job, sim_error *err)
{
    const sim_numbers gaps = job->self->settings.nsave;
    sim_draw *draw = job->draw;
    job->next_save += (uint64_t)gaps.at[draw->result.sim % gaps.size];
    return write_state(job, err) &&
           (!draw->sink || draw->sink->emit(draw->sink, 0, &draw->result, err));
}

static uint64_t earlier(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static bool run_stage(run *job, const sim_stage *stage, sim_error *err)
{
    sim_chain *chain = &job->chain;
    sim_chain_enter(chain, stage);
    for (const uint64_t end = chain->step + stage->steps; chain->step < end;) {
        if (chain->step == job->next_save && !save_state(job, err))
            return false;
        if (!sim_chain_run(chain, earlier(end, earlier(job->next_save, job->drift.next)), err))
            return false;
        if (chain->step == job->drift.next)
            sim_drift_read(&job->drift, (double)chain->pattern.sites.size);
    }
    return true;
}

static bool run_stages(run *job, sim_error *err)
{
    const sim_plan *plan = &job->self->plan;
    if (plan->length != SIM_GIVEN_STEPS)
        return plan->length == SIM_START_ONLY || sim_chain_burn_in(&job->chain, err);
    job->drift = sim_drift_over(plan->stages[plan->stage_count - 1].steps, plan->steps);
    job->next_save = job->self->model.series ? (uint64_t)job->self->settings.nburn : UINT64_MAX;
    for (size_t i = 0; i < plan->stage_count; i++)
        if (!run_stage(job, &plan->stages[i], err))
            return false;
    check_length(job, err);
    return true;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const metropolis *self = (const metropolis *)model;
    const bool tracked = self->settings.track && draw->sink;
    run job = {self, draw};
    sim_track track = {0};
    bool ok = sim_chain_init(&job.chain, &self->plan, sim_draw_stream(draw), err) &&
              (!tracked || sim_track_init(&track, draw->sink, self->settings.snoop, err));
    job.chain.watcher = tracked ? &track.watcher : self->settings.snoop;
    ok = ok && sim_chain_start(&job.chain, err) && run_stages(&job, err) &&
         check_possible(&job.chain, err) && write_state(&job, err) &&
         (!tracked || sim_track_flush(&track, err));
    sim_record_free(&track.table);
    sim_chain_free(&job.chain);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_plan_free(&((metropolis *)model)->plan);
}

/* Counts the states that a replicate will save. */
static bool plan_series(metropolis *self, sim_error *err)
{
    const sim_numbers gaps = self->settings.nsave;
    const double span = (double)self->plan.steps - self->settings.nburn;
    if (span < 0)
        return sim_misuse(err,
                          "the first state would be saved at step %.0f, but there are only %llu",
                          self->settings.nburn, (unsigned long long)self->plan.steps);
    double cycle = 0, offset = 0;
    for (size_t i = 0; i < gaps.size; i++)
        cycle += gaps.at[i];
    self->model.series = 1;
    for (size_t i = 0; i < gaps.size && offset < span; i++) {
        self->model.series += (size_t)ceil((span - offset) / cycle);
        offset += gaps.at[i];
    }
    return sim_record_add_column(&self->model.head, "step", err);
}

/* Estimates the size of the job. The chain holds its starting points and what births add, which the
 * Poisson means bound unless points attract. */
static void estimate(metropolis *self)
{
    const sim_plan *plan = &self->plan;
    double mean = 0;
    for (size_t m = 0; m < plan->gibbs->types; m++)
        mean += plan->stages[plan->stage_count - 1].site_laws[m].mean;
    const double p = plan->control.p, count = p < 1 ? sim_max(plan->start_count, mean) : 0;
    const double steps = sim_max(
        (double)plan->steps, plan->length == SIM_UNTIL_SETTLED ? USUAL_STEPS_PER_POINT * count : 0);
    const double births = (1 - p) * steps;
    self->model.fixed_count =
        plan->control.n_start.at && plan->start_count >= sim_min(mean, births);
    self->model.extent_name = plan->domain->dim > 2 ? "a volume" : "an area";
    self->model.extent = plan->domain->area;
    self->model.expected = sim_max(plan->start_count, sim_min(mean, births));
    self->model.effort = EFFORT_PER_STEP * (steps + plan->start_count);
}

sim_model *sim_metropolis_model(const sim_gibbs *gibbs, const sim_metropolis *settings,
                                sim_window *window, sim_error *err)
{
    metropolis *self = SIM_NEW(metropolis, 1, err);
    if (!self)
        return NULL;
    self->model = (sim_model){.begin = begin, .destroy = destroy};
    self->settings = *settings;
    const bool ok = sim_plan_init(&self->plan, gibbs, &settings->control, window, err) &&
                    sim_gibbs_start_record(gibbs, &self->model.head, window, err) &&
                    (!settings->nsave.at || plan_series(self, err));
    if (ok)
        estimate(self);
    return sim_model_done(&self->model, ok);
}
