#include "process/gibbs/chain.h"

#include "random/variates.h"

enum { BATCH = 256 };

bool sim_chain_init(sim_chain *chain, const sim_plan *plan, sim_rng rng, sim_error *err)
{
    const double q = plan->control.q, count = plan->starters + (double)plan->fixed.size;
    *chain = (sim_chain){plan, rng, .log_odds = log(q / (1 - q)), .stage = plan->stages};
    chain->stocks = SIM_NEW(sim_stock, plan->gibbs->types, err);
    for (size_t m = 0; m < plan->gibbs->types; m++)
        if (!chain->stocks || !sim_block_reset(&chain->stocks[m].sites, 2, err))
            return false;
    return sim_pattern_init(&chain->pattern, plan->gibbs, plan->domain, plan->periodic, count, err);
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
    for (size_t m = 0; m < chain->plan->gibbs->types; m++)
        chain->stocks[m].draws = chain->stocks[m].sites.rows = 0;
}

size_t sim_chain_type(sim_chain *chain)
{
    const sim_alias *types = &chain->plan->types;
    return types->size > 1 ? sim_alias_pick(types, sim_uniform(&chain->rng)) : 0;
}

/* A batch gives only its survivors. They are dealt among its draws at random. */
bool sim_chain_site(sim_chain *chain, sim_site *site, bool *found, sim_error *err)
{
    const sim_origin *origin = &chain->stage->origins[site->type];
    sim_stock *stock = &chain->stocks[site->type];
    sim_block *sites = &stock->sites;
    if (stock->draws == 0) {
        stock->draws = BATCH;
        if (origin->log_weight > -INFINITY &&
            !sim_envelope_propose(&origin->envelope, &chain->rng, BATCH, sites, err))
            return false;
    }
    *found =
        sites->rows == stock->draws || sim_uniform_below(&chain->rng, stock->draws) < sites->rows;
    stock->draws--;
    if (*found) {
        sites->rows--;
        site->at[0] = sites->column[0][sites->rows];
        site->at[1] = sites->column[1][sites->rows];
        *found = !sim_chain_is_closed(chain, site);
    }
    return true;
}

static size_t free_points(const sim_chain *chain)
{
    return chain->pattern.sites.size - chain->plan->fixed.size;
}

static bool propose(sim_chain *chain, sim_proposal *proposal, sim_error *err)
{
    const sim_control *control = &chain->plan->control;
    const double u = sim_uniform(&chain->rng), p = control->p;
    const size_t count = free_points(chain);
    proposal->step = ++chain->step;
    proposal->move = u < p ? SIM_SHIFT : u < p + (1 - p) * control->q ? SIM_DEATH : SIM_BIRTH;
    proposal->possible = proposal->move == SIM_BIRTH || count > 0;
    proposal->id = SIM_NO_ID;
    if (proposal->move != SIM_BIRTH && count > 0)
        proposal->id = (uint32_t)(chain->plan->fixed.size + sim_uniform_below(&chain->rng, count));
    if (proposal->move == SIM_DEATH || !proposal->possible)
        return true;
    proposal->site.type =
        control->fixall ? chain->pattern.sites.at[proposal->id].type : sim_chain_type(chain);
    return sim_chain_site(chain, &proposal->site, &proposal->possible, err);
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
                             : log((double)(free_points(chain) + birth)) - chain->log_odds;
    return (sides){
        proposal->move == SIM_DEATH ? count : origins[proposal->site.type].log_weight,
        birth ? count : origins[chain->pattern.sites.at[proposal->id].type].log_weight,
    };
}

static double log_to(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_DEATH)
        return 0;
    sim_pattern_look(pattern, &pattern->to, &proposal->site, proposal->id, radius);
    return sim_pattern_log(pattern, &pattern->to);
}

/* The point leaves the tallies. */
static double log_from(sim_pattern *pattern, const sim_proposal *proposal, double radius)
{
    if (proposal->move == SIM_BIRTH)
        return 0;
    sim_pattern_look(pattern, &pattern->from, &pattern->sites.at[proposal->id], proposal->id,
                     radius);
    sim_pattern_leave(pattern, &pattern->from);
    return sim_pattern_log(pattern, &pattern->from);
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
    *log_i = interactions(&chain->pattern, proposal, gibbs->scale > 0 ? INFINITY : gibbs->sight);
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
    const double to = log_to(&chain->pattern, proposal, gibbs->sight);
    return to - most > hurdle ||
           (to - least > hurdle && to - log_from(&chain->pattern, proposal, gibbs->sight) > hurdle);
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
    double best = INFINITY, near = sim_max(gibbs->sight, 2 * gibbs->scale);
    for (int tries = 0; tries < 40; tries++, near *= 1.25) {
        const double tail = sim_gibbs_tail(gibbs, near);
        const double work = 4 * near * near / chain->plan->domain->area + 2 * count * tail;
        if (tries == 0 || work < best) {
            best = work;
            chain->near = near;
            chain->tail = tail;
        }
    }
}

static void judge(sim_chain *chain, sim_proposal *proposal)
{
    const sim_gibbs *gibbs = chain->plan->gibbs;
    const double alpha = chain->stage->alpha;
    const sides weight = weights(chain, proposal);
    const double hurdle = (weight.from - weight.to - sim_exponential(&chain->rng)) / alpha;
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
            sim_pattern_join(pattern, &pattern->from, proposal->id);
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
        sim_proposal proposal = {.denominator = 1};
        if (!propose(chain, &proposal, err))
            return false;
        if (proposal.possible)
            judge(chain, &proposal);
        if ((chain->watcher && !chain->watcher->see(chain->watcher, chain, &proposal, err)) ||
            (proposal.possible && !carry_out(&chain->pattern, &proposal, err)))
            return false;
    }
    return true;
}
