/* A chain's proposals. They hardly depend on its state, so they are drawn in batches. A large
 * pattern is out of the cache, and what each will need can then be fetched some steps ahead. */
#include "process/gibbs/mh/chain.h"

#include "random/variates.h"

/* Each level of prefetching is LEAD steps ahead of the next, in a pattern of LARGE points or
 * more. */
enum { BATCH = 256, LEAD = 2, LARGE = 8000 };

size_t sim_chain_draw_type(sim_chain *chain)
{
    const sim_alias *types = &chain->plan->types;
    return types->size > 1 ? sim_alias_pick(types, sim_uniform(&chain->rng)) : 0;
}

/* A draw that does not survive thinning is void. */
bool sim_chain_draw_site(sim_chain *chain, sim_site *site, bool *found, sim_error *err)
{
    const sim_site_law *law = &chain->stage->site_laws[site->type];
    sim_site_batch *batch = &chain->batches[site->type];
    sim_block *sites = &batch->sites;
    if (batch->draws == 0) {
        batch->draws = BATCH;
        if (law->log_weight > -INFINITY &&
            !sim_majorant_propose(&law->majorant, &chain->rng, BATCH, sites, err))
            return false;
    }
    *found = sim_majorant_deal(sites, &batch->draws, &chain->rng);
    if (*found) {
        site->at[0] = sites->column[0][sites->rows];
        site->at[1] = sites->column[1][sites->rows];
        site->at[2] = sites->width > 2 ? sites->column[2][sites->rows] : 0;
        *found = !sim_chain_is_conditioned_at(chain, site);
    }
    return true;
}

/* The id of a uniformly chosen free point, from 64 random bits. */
static uint32_t chosen_point(const sim_chain *chain, uint64_t pick)
{
    return (uint32_t)(chain->plan->fixed.size +
                      (size_t)((sim_u128)pick * sim_chain_count(chain) >> 64));
}

static void draw_local_shift(sim_chain *chain, sim_proposal *proposal)
{
    proposal->move = SIM_SHIFT;
    for (size_t axis = 0; axis < chain->plan->domain->dim; axis++)
        proposal->site.at[axis] = chain->local_shift * (2 * sim_uniform_open(&chain->rng) - 1);
}

/* Adds the point's place to the offset. The step is void if that leaves the free region. */
static void aim_local_shift(const sim_chain *chain, sim_proposal *proposal)
{
    const sim_window *domain = chain->plan->domain;
    const sim_site *from = &chain->pattern.sites.at[proposal->id];
    sim_site *to = &proposal->site;
    to->type = from->type;
    for (size_t axis = 0; axis < domain->dim; axis++) {
        const double at = from->at[axis] + to->at[axis], period = chain->pattern.period[axis];
        to->at[axis] = at < domain->lo[axis]   ? at + period
                       : at > domain->hi[axis] ? at - period
                                               : at;
    }
    proposal->possible =
        sim_window_holds(domain, to->at) && !sim_chain_is_conditioned_at(chain, to);
}

static bool draw(sim_chain *chain, sim_proposal *proposal, sim_error *err)
{
    const sim_control *control = &chain->plan->control;
    const double u = sim_uniform(&chain->rng), p = control->p;
    proposal->move = u < p ? SIM_SHIFT : u < p + (1 - p) * control->q ? SIM_DEATH : SIM_BIRTH;
    proposal->pick = sim_rng_bits(&chain->rng);
    proposal->neg_log_u = sim_exponential(&chain->rng);
    proposal->possible = true;
    proposal->local = chain->local_shift > 0 && sim_uniform(&chain->rng) < 0.5;
    if (proposal->local)
        draw_local_shift(chain, proposal);
    if (proposal->local || proposal->move == SIM_DEATH)
        return true;
    proposal->site.type = control->fixall && sim_chain_count(chain) > 0
                              ? chain->pattern.sites.at[chosen_point(chain, proposal->pick)].type
                              : sim_chain_draw_type(chain);
    return sim_chain_draw_site(chain, &proposal->site, &proposal->possible, err);
}

static void prefetch_searches(const sim_chain *chain, const sim_proposal *proposal, bool points)
{
    const sim_pattern *pattern = &chain->pattern;
    if (proposal->move != SIM_DEATH && !proposal->local)
        sim_pattern_prefetch(pattern, proposal->site.at, points);
    if (proposal->move != SIM_BIRTH)
        sim_pattern_prefetch(pattern, pattern->sites.at[chosen_point(chain, proposal->pick)].at,
                             points);
}

/* A step reads its point, then the grid cells around it, then the points in those cells. Each
 * depends on the last, so they are prefetched in three stages. */
static void prefetch(const sim_chain *chain, const sim_proposal *proposal)
{
    const sim_proposal *soon = proposal - LEAD, *later = soon - LEAD, *last = later - LEAD;
    __builtin_prefetch(&chain->pattern.sites.at[chosen_point(chain, last->pick)]);
    prefetch_searches(chain, later, false);
    prefetch_searches(chain, soon, true);
}

sim_proposal *sim_chain_propose(sim_chain *chain, sim_error *err)
{
    if (chain->queued == 0)
        for (; chain->queued < SIM_QUEUE; chain->queued++)
            if (!draw(chain, &chain->queue[chain->queued], err))
                return NULL;
    sim_proposal *proposal = &chain->queue[--chain->queued];
    const size_t count = sim_chain_count(chain);
    if (count >= LARGE && chain->queued >= 3 * LEAD)
        prefetch(chain, proposal);
    chain->step++;
    proposal->possible &= proposal->move == SIM_BIRTH || count > 0;
    proposal->id = proposal->move == SIM_BIRTH ? SIM_NO_ID : chosen_point(chain, proposal->pick);
    if (proposal->local && proposal->possible)
        aim_local_shift(chain, proposal);
    proposal->accepted = false;
    proposal->numerator = 0;
    proposal->denominator = 1;
    return proposal;
}
