#include "process/gibbs/mh/chain.h"

#define MOST_CROWDING 1e6

static double crowding(const sim_plan *plan)
{
    double most = 1;
    for (size_t m = 0; m < plan->gibbs->types; m++) {
        const sim_majorant *trend = &plan->stages->origins[m].envelope;
        most = sim_max(trend->peak * plan->domain->area / trend->mass, most);
    }
    return sim_min(most, MOST_CROWDING);
}

bool sim_chain_init(sim_chain *chain, const sim_plan *plan, sim_rng rng, sim_error *err)
{
    const double q = plan->control.q, count = plan->starters + (double)plan->fixed.size;
    *chain = (sim_chain){plan, rng, .log_odds = log(q / (1 - q)), .stage = plan->stages};
    chain->stocks = SIM_NEW(sim_stock, plan->gibbs->types, err);
    for (size_t m = 0; m < plan->gibbs->types; m++)
        if (!chain->stocks || !sim_block_reset(&chain->stocks[m].sites, 2, err))
            return false;
    return sim_pattern_init(&chain->pattern, plan->gibbs, plan->domain, plan->periodic, count,
                            crowding(plan), err);
}

void sim_chain_free(sim_chain *chain)
{
    for (size_t m = 0; chain->stocks && m < chain->plan->gibbs->types; m++)
        sim_block_free(&chain->stocks[m].sites);
    free(chain->stocks);
    sim_pattern_free(&chain->pattern);
}

void sim_chain_enter(sim_chain *chain, const sim_stage *stage)
{
    chain->stage = stage;
    chain->queued = 0;
    for (size_t m = 0; m < chain->plan->gibbs->types; m++)
        chain->stocks[m].draws = chain->stocks[m].sites.rows = 0;
}

/* The logarithms of what belongs in a ratio to the site that comes, and to the one that goes. */
typedef struct {
    double to, from;
} sides;

/* Of all in the ratio but I. */
static sides weights(const sim_chain *chain, const sim_proposal *proposal)
{
    const sim_origin *origins = chain->stage->origins;
    const bool birth = proposal->move == SIM_BIRTH;
    const double count = proposal->move == SIM_SHIFT
                             ? 0
                             : log((double)(sim_chain_count(chain) + birth)) - chain->log_odds;
    return (sides){
        proposal->move == SIM_DEATH ? count : origins[proposal->site.type].log_weight,
        birth ? count : origins[chain->pattern.sites.at[proposal->id].type].log_weight,
    };
}

static double log_to(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_DEATH)
        return 0;
    sim_pattern_search(pattern, &pattern->to, &proposal->site, proposal->id, radius);
    return sim_pattern_log_interaction(pattern, &pattern->to);
}

/* The point leaves the tallies. */
static double log_from(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_BIRTH)
        return 0;
    sim_pattern_search(pattern, &pattern->from, &pattern->sites.at[proposal->id], proposal->id,
                       radius);
    sim_pattern_uncount(pattern, &pattern->from);
    return sim_pattern_log_interaction(pattern, &pattern->from);
}

/* Of I. */
static sides interactions(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    const double from = log_from(pattern, proposal, radius);
    return (sides){log_to(pattern, proposal, radius), from};
}

/* The next three say whether log I gains more than `hurdle`. They agree, but for the work they do.
 * Between two impossible states the gain is NaN, so the answer is no. */
static bool clears_plainly(sim_chain *chain, const sim_proposal *proposal, double hurdle,
                           sides *log_i)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    *log_i =
        interactions(&chain->pattern, proposal, gibbs->scale > 0 ? INFINITY : gibbs->search_radius);
    return log_i->to - log_i->from > hurdle;
}

/* The bounds on log I often settle it with one search, or none. */
static bool clears_by_bounds(sim_chain *chain, const sim_proposal *proposal, double hurdle)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const bool birth = proposal->move == SIM_BIRTH;
    const double least = birth ? 0 : gibbs->least, most = birth ? 0 : gibbs->most;
    if (gibbs->least - most > hurdle)
        return true;
    const double to = log_to(&chain->pattern, proposal, gibbs->search_radius);
    return to - most > hurdle ||
           (to - least > hurdle &&
            to - log_from(&chain->pattern, proposal, gibbs->search_radius) > hurdle);
}

/* With a term that never ends, the far points are needed only when it is a close thing. */
static bool clears_from_nearby(sim_chain *chain, const sim_proposal *proposal, double hurdle)
{
    sides log_i = interactions(&chain->pattern, proposal, chain->near);
    const double margin = log_i.to - log_i.from - hurdle;
    return fabs(margin) > 2 * (double)chain->pattern.sites.size * chain->tail
               ? margin > 0
               : clears_plainly(chain, proposal, hurdle, &log_i);
}

/* The distance that makes the least work of that: the share of points within it, plus the chance of
 * a close thing. */
static void choose_nearby(sim_chain *chain)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const double count = (double)chain->pattern.sites.size * chain->stage->alpha;
    double best = INFINITY, near = sim_max(gibbs->search_radius, 2 * gibbs->scale);
    for (int tries = 0; tries < 40; tries++) {
        const double tail = sim_gibbs_tail(gibbs, near);
        const double work = 4 * near * near / chain->plan->domain->area + 2 * count * tail;
        if (tries == 0 || work < best) {
            best = work;
            chain->near = near;
            chain->tail = tail;
        }
        near *= 1.25;
    }
}

static void judge(sim_chain *chain, sim_proposal *proposal)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const double alpha = chain->stage->alpha;
    const sides weight = weights(chain, proposal);
    const double hurdle = (weight.from - weight.to - proposal->luck) / alpha;
    sides log_i = {0};
    proposal->accepted = chain->watcher || gibbs->tallies
                             ? clears_plainly(chain, proposal, hurdle, &log_i)
                         : gibbs->scale > 0 ? clears_from_nearby(chain, proposal, hurdle)
                                            : clears_by_bounds(chain, proposal, hurdle);
    if (chain->watcher) {
        proposal->numerator = exp(weight.to + alpha * log_i.to);
        proposal->denominator = exp(weight.from + alpha * log_i.from);
    }
}

static bool carry_out(sim_pattern *pattern, const sim_proposal *proposal, sim_error *err)
{
    if (!proposal->accepted) {
        if (pattern->gibbs->tallies && proposal->move != SIM_BIRTH)
            sim_pattern_count(pattern, &pattern->from, proposal->id);
        return true;
    }
    return proposal->move == SIM_SHIFT
               ? sim_pattern_move(pattern, proposal->id, &proposal->site, err)
           : proposal->move == SIM_BIRTH ? sim_pattern_add(pattern, &proposal->site, err)
                                         : sim_pattern_remove(pattern, proposal->id, err);
}

bool sim_chain_run(sim_chain *chain, uint64_t end, sim_error *err)
{
    if (chain->plan->gibbs->scale > 0)
        choose_nearby(chain);
    while (chain->step < end) {
        sim_proposal *proposal = sim_chain_propose(chain, err);
        if (!proposal)
            return false;
        if (proposal->possible)
            judge(chain, proposal);
        if ((chain->watcher && !chain->watcher->see(chain->watcher, chain, proposal, err)) ||
            (proposal->possible && !carry_out(&chain->pattern, proposal, err)))
            return false;
    }
    return true;
}
