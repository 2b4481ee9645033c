/* A replicate is one chain, which is paused to save its state, to report and to watch its count. */
#include "process/gibbs/mh/metropolis.h"

#include "process/gibbs/mh/start.h"

enum { READINGS = 256 };

#define EFFORT_PER_STEP 10
#define DRIFT_LIMIT 4.5 /* standard deviations */

typedef struct {
    sim_model model;
    sim_metropolis settings;
    sim_plan plan;
} metropolis;

/* Readings of the count over the second half of the last stage, to test for convergence. A
 * reversible chain in equilibrium has no more variance in its net change than the sum of the
 * squares of its changes between readings. */
typedef struct {
    uint64_t next, stride;
    bool begun;
    double first, last, squares;
} drift;

typedef struct {
    const metropolis *self;
    sim_draw *draw;
    sim_chain chain;
    uint64_t next_save;
    drift drift;
} run;

static void take_reading(drift *watch, double count)
{
    watch->squares += watch->begun ? sim_square(count - watch->last) : 0;
    watch->first = watch->begun ? watch->first : count;
    watch->last = count;
    watch->begun = true;
    watch->next += watch->stride;
}

/* Warns if the count has drifted by more than chance allows. Without attraction, a count also
 * varies no more than a Poisson one, which caps the variance. */
static void check_drift(const drift *watch, const sim_plan *plan, sim_error *err)
{
    const double variance =
        sim_min(watch->squares,
                plan->gibbs->max_log_i > 0 ? INFINITY : 2 * sim_max(watch->first, watch->last));
    if (fabs(watch->last - watch->first) > DRIFT_LIMIT * sqrt(variance))
        sim_warn(err, "the count was still %s after %llu steps; raise nrep",
                 watch->last > watch->first ? "rising" : "falling",
                 (unsigned long long)plan->steps);
}

/* Reports a last state of zero density. Only the starting state can break a hard core, but with a
 * fixed count there may be no state that does not. */
static bool check_possible(sim_chain *chain, sim_error *err)
{
    const sim_plan *plan = chain->plan;
    size_t id = plan->gibbs->min_log_i == -INFINITY ? chain->pattern.sites.size : 0;
    while (id > 0 && !sim_pattern_forbids(&chain->pattern, (uint32_t)(id - 1)))
        id--;
    if (id > plan->fixed.size && plan->control.p == 1 && plan->steps > 0)
        return sim_fail(err,
                        "after %llu steps the points still lie where the model forbids; ask for "
                        "fewer, or raise nrep",
                        (unsigned long long)plan->steps);
    if (id > plan->fixed.size)
        sim_warn(err, "some starting points still lie where the model forbids; raise nrep");
    else if (id > 0)
        sim_warn(err, "the given points lie closer together than the model allows");
    return true;
}

static bool write_state(run *job, sim_error *err)
{
    const sim_sites *sites = &job->chain.pattern.sites;
    const double *labels = job->self->plan.gibbs->labels, step = (double)job->chain.step;
    sim_record *result = &job->draw->result;
    result->sim += job->self->model.series > 0;
    result->rows.rows = 0;
    for (const sim_site *site = sites->at; site < sites->at + sites->size; site++) {
        const double row[] = {site->at[0], site->at[1], labels ? labels[site->type] : step, step};
        if (sim_window_contains(result->window, row[0], row[1]) &&
            !sim_block_push(&result->rows, row, err))
            return false;
    }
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
    const uint64_t pause = chain->plan->gibbs->scale > 0 ? 1 << 12 : 1 << 18;
    sim_chain_enter(chain, stage);
    for (const uint64_t end = chain->step + stage->steps; chain->step < end;) {
        if (chain->step == job->next_save && !save_state(job, err))
            return false;
        const uint64_t stop =
            earlier(earlier(end, chain->step + pause), earlier(job->next_save, job->drift.next));
        if (!sim_chain_run(chain, stop, err))
            return false;
        if (chain->step == job->drift.next)
            take_reading(&job->drift, (double)chain->pattern.sites.size);
        sim_progress(err, "step %llu of %llu, with %zu points", (unsigned long long)chain->step,
                     (unsigned long long)chain->plan->steps, chain->pattern.sites.size);
    }
    return true;
}

static bool run_stages(run *job, sim_error *err)
{
    const sim_plan *plan = &job->self->plan;
    const uint64_t half = plan->stages[plan->stage_count - 1].steps / 2;
    job->drift.stride = half / READINGS + 1;
    job->drift.next = plan->steps - half / job->drift.stride * job->drift.stride;
    job->next_save = job->self->model.series ? (uint64_t)job->self->settings.nburn : UINT64_MAX;
    for (size_t i = 0; i < plan->stage_count; i++)
        if (!run_stage(job, &plan->stages[i], err))
            return false;
    check_drift(&job->drift, plan, err);
    return check_possible(&job->chain, err) && write_state(job, err);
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
    const double steps = (double)plan->steps, births = (1 - plan->control.p) * steps;
    double mean = 0;
    for (size_t m = 0; m < plan->gibbs->types; m++)
        mean += plan->stages[plan->stage_count - 1].site_laws[m].mean;
    self->model.fixed_count =
        plan->control.n_start.at && plan->start_count >= sim_min(mean, births);
    self->model.extent_name = "an area";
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
