/* A chain has settled once it passes the tests of settling.h, and has twice been renewed: every
 * point that it had at some step has since died or moved. Renewal catches a few tightly bound
 * points that change too slowly to show in the counts.
 *
 * In a crowded pattern hardly any fresh place has room, and local shifts are then mixed in. They
 * are tuned only until the chain has settled, so the rest of the run is a plain Markov chain. */
#include "process/gibbs/mh/burn_in.h"

#include "process/gibbs/settling.h"

enum { RENEWALS = 2, FIRST_CENSUSES = 32 };

/* A chain gives up after so many steps, as in a jammed packing; or after meeting so many
 * neighbours, as when its points collapse into clumps. Each limit has a part for each point. */
#define MOST_STEPS 1e7
#define MOST_STEPS_PER_POINT 5000
#define MOST_NEIGHBOURS 1e9
#define MOST_NEIGHBOURS_PER_POINT 1e5

/* After a failed test the run grows by this factor, lest one of many tests pass by luck. */
#define RETEST 1.25

/* Local shifts begin when the share of proposals accepted is below CROWDED, and are then sized for
 * the share LOCAL_ACCEPTANCE. */
#define CROWDED 0.05
#define LOCAL_ACCEPTANCE 0.35

typedef struct {
    sim_chain *chain;
    sim_settling *settling;
    sim_sites cohort; /* the free points at the last renewal, less some that have gone */
    size_t renewals;
    double turnover; /* the proposals accepted since the last renewal, but for local shifts */
    double neighbours_left; /* of the limit on neighbours met */
} burn_in;

static bool take_cohort(burn_in *self, sim_error *err)
{
    const sim_chain *chain = self->chain;
    const size_t count = sim_chain_count(chain);
    if (!SIM_RESERVE(self->cohort, count + 1, err))
        return false;
    memcpy(self->cohort.at, chain->pattern.sites.at + chain->plan->fixed.size,
           count * sizeof *self->cohort.at);
    self->cohort.size = count;
    self->turnover = 0;
    return true;
}

static bool cohort_is_gone(burn_in *self)
{
    sim_sites *cohort = &self->cohort;
    while (cohort->size > 0 &&
           sim_pattern_find(&self->chain->pattern, &cohort->at[cohort->size - 1]) == SIM_NO_ID)
        cohort->size--;
    return cohort->size == 0;
}

/* Local shifts move every point at once, but change neither the count nor the types. Where those
 * are free, renewal also takes a birth and a death, or two far shifts, for each point. */
static bool is_renewed(burn_in *self)
{
    const sim_chain *chain = self->chain;
    const sim_control *control = &chain->plan->control;
    const bool fixed = control->p == 1 && (control->fixall || chain->plan->gibbs->types == 1);
    return (chain->local_shift == 0 || fixed ||
            self->turnover >= 2 * (double)sim_chain_count(chain)) &&
           cohort_is_gone(self);
}

/* Starts or resizes the local shifts, by what was accepted in the last `steps`. A model that
 * attracts gets none, as they would hide its tightly bound points from the test of renewal. */
static void tune_local_shifts(sim_chain *chain, double steps)
{
    const sim_plan *plan = chain->plan;
    if (plan->gibbs->max_log_i > 0 || (plan->control.own_proposals && plan->control.p < 1))
        return;
    const double radius = sim_gibbs_local_radius(plan->gibbs),
                 share = 2 * (double)chain->accepted[1] / steps;
    if (chain->local_shift > 0)
        chain->local_shift =
            sim_clamp(chain->local_shift * sim_clamp(share / LOCAL_ACCEPTANCE, 0.5, 2),
                      radius / 1000, radius);
    else if ((double)chain->accepted[0] < CROWDED * steps)
        chain->local_shift = radius / 4;
}

/* Runs on to the next census, and takes it. The neighbours met on the way are not counted, but
 * estimated from the last step's searches. */
static bool take_census(burn_in *self, sim_error *err)
{
    const sim_pattern *pattern = &self->chain->pattern;
    sim_settling *settling = self->settling;
    if (!sim_chain_run(self->chain, settling->next, err))
        return false;
    self->neighbours_left -=
        (double)settling->stride * (double)(pattern->from.count + pattern->to.count) / 2;
    self->turnover += (double)self->chain->accepted[0];
    tune_local_shifts(self->chain, (double)settling->stride);
    memset(self->chain->accepted, 0, sizeof self->chain->accepted);
    for (size_t id = 0; id < pattern->sites.size; id++)
        sim_settling_count(settling, pattern->sites.at[id].at, pattern->sites.at[id].type);
    sim_settling_advance(settling);
    if (self->renewals == RENEWALS || !is_renewed(self))
        return true;
    return ++self->renewals == RENEWALS || take_cohort(self, err);
}

static double most_steps(const sim_chain *chain)
{
    return sim_max(MOST_STEPS + MOST_STEPS_PER_POINT * (double)sim_chain_count(chain),
                   (double)chain->plan->steps);
}

/* Runs until the chain passes the tests, no sooner than step `due`, or until it reaches a limit. */
static bool watch(burn_in *self, double due, bool *settled, sim_error *err)
{
    const sim_chain *chain = self->chain;
    while (!*settled && (double)chain->step < most_steps(chain) && self->neighbours_left > 0) {
        if (!take_census(self, err))
            return false;
        if (self->renewals == RENEWALS && (double)chain->step >= due) {
            *settled = sim_has_settled(self->settling);
            due = RETEST * (double)chain->step;
        }
    }
    return true;
}

/* How fast a free count can change, where even births and deaths alone give 1. Shifts leave it
 * alone, and the rarer of births and deaths holds the other back. */
static double count_pace(const sim_control *control)
{
    return control->p < 1 ? (1 - control->p) * 2 * sim_min(control->q, 1 - control->q) : 1;
}

/* Shifts stir the cells even if the total is stuck, so that needs longer than the cells show. */
bool sim_chain_burn_in(sim_chain *chain, sim_error *err)
{
    const sim_plan *plan = chain->plan;
    const double count = (double)sim_chain_count(chain);
    const double overrun = SIM_SETTLING_OVERRUN / count_pace(&plan->control),
                 due = (double)plan->steps / overrun;
    const uint64_t stride = (uint64_t)sim_max(count / 2, due / FIRST_CENSUSES) + 1;
    burn_in self = {
        chain,
        sim_settling_new(plan->domain, sim_gibbs_local_radius(plan->gibbs), count, stride, err),
        .neighbours_left = MOST_NEIGHBOURS + MOST_NEIGHBOURS_PER_POINT * plan->start_count,
    };
    bool settled = false;
    bool ok = self.settling && take_cohort(&self, err) && watch(&self, due, &settled, err);
    free(self.settling);
    free(self.cohort.at);
    const double wanted = overrun * (double)chain->step,
                 allowed = SIM_SETTLING_OVERRUN * most_steps(chain);
    ok = ok && (!settled || sim_chain_run(chain, (uint64_t)sim_min(wanted, allowed), err));
    if (ok && (!settled || wanted > allowed))
        sim_warn(err, "the chain did not settle, so its result may be far from the model's law; "
                      "`nrep` sets a longer run, and `track` shows its course");
    return ok;
}
