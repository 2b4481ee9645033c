/* Accepting or refusing proposals. The test of the Hastings ratio against a uniform variate is
 * rearranged as a test of the change in log I against a threshold. As the threshold is known first,
 * bounds often settle the test before log I has been computed in full. */
#include "process/gibbs/mh/chain.h"

#define MAX_PEAK_TO_MEAN 1e6

/* The greatest ratio of a trend's peak to its mean, which sizes the grid's cells. */
static double peak_to_mean(const sim_plan *plan)
{
    double most = 1;
    for (size_t m = 0; m < plan->gibbs->types; m++) {
        const sim_majorant *trend = &plan->stages->site_laws[m].majorant;
        most = sim_max(trend->peak * plan->domain->area / trend->mass, most);
    }
    return sim_min(most, MAX_PEAK_TO_MEAN);
}

bool sim_chain_init(sim_chain *chain, const sim_plan *plan, sim_rng rng, sim_error *err)
{
    const double q = plan->control.q;
    const double count =
        (double)plan->fixed.size + (plan->length == SIM_START_ONLY ? 0 : plan->start_count);
    *chain = (sim_chain){plan, rng, .log_odds = log(q / (1 - q)), .stage = plan->stages};
    chain->batches = SIM_NEW(sim_site_batch, plan->gibbs->types, err);
    for (size_t m = 0; m < plan->gibbs->types; m++)
        if (!chain->batches || !sim_block_reset(&chain->batches[m].sites, plan->domain->dim, err))
            return false;
    return sim_pattern_init(&chain->pattern, plan->gibbs, plan->domain, plan->periodic, count,
                            peak_to_mean(plan), err);
}

void sim_chain_free(sim_chain *chain)
{
    for (size_t m = 0; chain->batches && m < chain->plan->gibbs->types; m++)
        sim_block_free(&chain->batches[m].sites);
    free(chain->batches);
    sim_pattern_free(&chain->pattern);
}

void sim_chain_enter(sim_chain *chain, const sim_stage *stage)
{
    chain->stage = stage;
    chain->queued = 0;
    for (size_t m = 0; m < chain->plan->gibbs->types; m++)
        chain->batches[m].draws = chain->batches[m].sites.rows = 0;
}

/* The logs of a factor of the Hastings ratio: `to` in its numerator, for the site that is filled,
 * and `from` in its denominator, for the site that is emptied. */
typedef struct {
    double to, from;
} log_ratio;

static double log_trend(const sim_chain *chain, const sim_site *site)
{
    const sim_field *trend = chain->plan->gibbs->trends[site->type].field;
    return sim_field_constant(trend, NULL)
               ? 0
               : chain->stage->alpha *
                     log(sim_max(sim_field_at(trend, site->at, chain->plan->domain->dim, NULL), 0));
}

/* The factor of the Hastings ratio that does not involve the interaction I. */
static log_ratio log_weights(const sim_chain *chain, const sim_proposal *proposal)
{
    if (proposal->local)
        return (log_ratio){log_trend(chain, &proposal->site),
                           log_trend(chain, &chain->pattern.sites.at[proposal->id])};
    const sim_site_law *site_laws = chain->stage->site_laws;
    const bool birth = proposal->move == SIM_BIRTH;
    const double count = proposal->move == SIM_SHIFT
                             ? 0
                             : log((double)(sim_chain_count(chain) + birth)) - chain->log_odds;
    return (log_ratio){
        proposal->move == SIM_DEATH ? count : site_laws[proposal->site.type].log_weight,
        birth ? count : site_laws[chain->pattern.sites.at[proposal->id].type].log_weight,
    };
}

/* log I at the proposed site, or 0 for a death. */
static double log_i_to(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_DEATH)
        return 0;
    sim_pattern_search(pattern, &pattern->to, &proposal->site, proposal->id, radius);
    return sim_pattern_log_interaction(pattern, &pattern->to);
}

/* log I at the point that would die or shift, or 0 for a birth. It takes that point out of the
 * neighbour counts; carry_out puts it back if the proposal is refused. */
static double log_i_from(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_BIRTH)
        return 0;
    sim_pattern_search(pattern, &pattern->from, &pattern->sites.at[proposal->id], proposal->id,
                       radius);
    sim_pattern_uncount(pattern, &pattern->from);
    return sim_pattern_log_interaction(pattern, &pattern->from);
}

/* The factor of the Hastings ratio that is the interaction I, from the points within `radius`. */
static log_ratio log_interactions(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    const double from = log_i_from(pattern, proposal, radius);
    return (log_ratio){log_i_to(pattern, proposal, radius), from};
}

/* Whether log I gains more than `log_threshold`. The three accepts_ functions agree, and differ
 * only in the work they do. Between two impossible states the gain is NaN, so the answer is no. */
static bool accepts_in_full(sim_chain *chain, const sim_proposal *proposal, double log_threshold,
                            log_ratio *log_i)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    *log_i = log_interactions(&chain->pattern, proposal,
                              gibbs->scale > 0 ? INFINITY : gibbs->search_radius);
    return log_i->to - log_i->from > log_threshold;
}

/* The model's bounds on log I often settle the test with one neighbour search, or none. */
static bool accepts_by_bounds(sim_chain *chain, const sim_proposal *proposal, double log_threshold)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const bool birth = proposal->move == SIM_BIRTH;
    const double least = birth ? 0 : gibbs->min_log_i, most = birth ? 0 : gibbs->max_log_i;
    if (gibbs->min_log_i - most > log_threshold)
        return true;
    const double to = log_i_to(&chain->pattern, proposal, gibbs->search_radius);
    return to - most > log_threshold ||
           (to - least > log_threshold &&
            to - log_i_from(&chain->pattern, proposal, gibbs->search_radius) > log_threshold);
}

/* With a term of infinite range, the points beyond the local radius are needed only if the bound on
 * their effect could change the answer. */
static bool accepts_by_local_search(sim_chain *chain, const sim_proposal *proposal,
                                    double log_threshold)
{
    log_ratio log_i = log_interactions(&chain->pattern, proposal, chain->local_radius);
    const double margin = log_i.to - log_i.from - log_threshold;
    return fabs(margin) > 2 * (double)chain->pattern.sites.size * chain->tail_bound
               ? margin > 0
               : accepts_in_full(chain, proposal, log_threshold, &log_i);
}

/* Chooses the local radius for the least work: the share of the points that lie within it, plus the
 * chance that all the points will be needed after all. */
static void choose_local_radius(sim_chain *chain)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const sim_window *domain = chain->plan->domain;
    const double count = (double)chain->pattern.sites.size * chain->stage->alpha;
    double best = INFINITY, local_radius = sim_max(gibbs->search_radius, 2 * gibbs->scale);
    for (int tries = 0; tries < 40; tries++) {
        const double tail_bound = sim_gibbs_tail_bound(gibbs, local_radius);
        const double work =
            pow(2 * local_radius, (double)domain->dim) / domain->area + 2 * count * tail_bound;
        if (tries == 0 || work < best) {
            best = work;
            chain->local_radius = local_radius;
            chain->tail_bound = tail_bound;
        }
        local_radius *= 1.25;
    }
}

static void judge(sim_chain *chain, sim_proposal *proposal)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const double alpha = chain->stage->alpha;
    const log_ratio weight = log_weights(chain, proposal);
    const double log_threshold = (weight.from - weight.to - proposal->neg_log_u) / alpha;
    log_ratio log_i = {0};
    proposal->accepted = chain->watcher || gibbs->counts_neighbours
                             ? accepts_in_full(chain, proposal, log_threshold, &log_i)
                         : gibbs->scale > 0
                             ? accepts_by_local_search(chain, proposal, log_threshold)
                             : accepts_by_bounds(chain, proposal, log_threshold);
    if (chain->watcher) {
        proposal->numerator = exp(weight.to + alpha * log_i.to);
        proposal->denominator = exp(weight.from + alpha * log_i.from);
    }
}

static bool carry_out(sim_pattern *pattern, const sim_proposal *proposal, sim_error *err)
{
    if (!proposal->accepted) {
        if (pattern->gibbs->counts_neighbours && proposal->move != SIM_BIRTH)
            sim_pattern_count(pattern, &pattern->from, proposal->id);
        return true;
    }
    return proposal->move == SIM_SHIFT
               ? sim_pattern_move(pattern, proposal->id, &proposal->site, err)
           : proposal->move == SIM_BIRTH ? sim_pattern_add(pattern, &proposal->site, err)
                                         : sim_pattern_remove(pattern, proposal->id, err);
}

static bool run_until(sim_chain *chain, uint64_t end, sim_error *err)
{
    if (chain->plan->gibbs->scale > 0)
        choose_local_radius(chain);
    while (chain->step < end) {
        sim_proposal *proposal = sim_chain_propose(chain, err);
        if (!proposal)
            return false;
        if (proposal->possible)
            judge(chain, proposal);
        if ((chain->watcher && !chain->watcher->see(chain->watcher, chain, proposal, err)) ||
            (proposal->possible && !carry_out(&chain->pattern, proposal, err)))
            return false;
        chain->accepted[proposal->local] += proposal->accepted;
    }
    return true;
}

bool sim_chain_run(sim_chain *chain, uint64_t end, sim_error *err)
{
    const uint64_t pause = chain->plan->gibbs->scale > 0 ? 1 << 12 : 1 << 16;
    while (chain->step < end) {
        const uint64_t stop = (chain->step / pause + 1) * pause;
        if (!run_until(chain, stop < end ? stop : end, err))
            return false;
        const unsigned long long step = chain->step, steps = chain->plan->steps;
        if (step == stop && chain->plan->length == SIM_UNTIL_SETTLED)
            sim_progress(err, "step %llu, with %zu points", step, chain->pattern.sites.size);
        else if (step == stop)
            sim_progress(err, "step %llu of %llu, with %zu points", step, steps,
                         chain->pattern.sites.size);
    }
    return true;
}
