/* The birth, death and shift chain (Geyer and Møller 1994).
 *
 * A new site is drawn under the trend's envelope, and thinned. If it does not survive, or falls
 * where the pattern is given, the step is void. So sites have the density trend / mass, which falls
 * short of 1 in total but is known exactly, and the trend cancels from the Hastings ratios. With
 * B = beta * mass / ptypes and n free points, they are
 *
 *     birth   B I q / ((1 - q) (n + 1))
 *     death   the inverse of the birth that undoes it
 *     shift   B I at the new site over B I at the old, given the other points. */
#ifndef SIM_PROCESS_GIBBS_MH_CHAIN_H
#define SIM_PROCESS_GIBBS_MH_CHAIN_H

#include "process/gibbs/mh/plan.h"

typedef enum { SIM_BIRTH, SIM_DEATH, SIM_SHIFT, SIM_MOVES } sim_move;

typedef struct {
    sim_move move;
    bool possible; /* if not it is void, and is refused */
    uint32_t id;   /* of the point that would go, or SIM_NO_ID */
    sim_site site; /* that would come, but for a death */
    uint64_t pick; /* random bits that choose the point */
    double luck;   /* it is accepted if the log of its ratio is above minus this */
    double numerator, denominator;
    bool accepted;
} sim_proposal;

typedef struct sim_chain sim_chain;

/* Sees each proposal before it takes effect, and may change the fate of one that is possible. */
typedef struct sim_watcher sim_watcher;
struct sim_watcher {
    bool (*see)(sim_watcher *self, const sim_chain *chain, sim_proposal *proposal, sim_error *err);
};

/* Sites of one type, drawn in batches. */
typedef struct {
    sim_block sites;
    size_t draws; /* that are left of the batch, void ones included */
} sim_stock;

enum { SIM_QUEUE = 128 };

struct sim_chain {
    const sim_plan *plan;
    sim_rng rng;
    sim_watcher *watcher; /* or NULL; it does not change the course of the chain */
    sim_pattern pattern;  /* the fixed points come first */
    uint64_t step;        /* the number of proposals so far */

    const sim_stage *stage;
    sim_stock *stocks;
    sim_proposal queue[SIM_QUEUE]; /* the last is next */
    size_t queued;
    double log_odds;   /* of a death against a birth */
    double near, tail; /* for a term that never ends: a distance, and the most |log e| beyond it */
};

/* The chain is empty, and in its first stage. It must be freed even if this fails. */
bool sim_chain_init(sim_chain *chain, const sim_plan *plan, sim_rng rng, sim_error *err);
void sim_chain_free(sim_chain *chain);

void sim_chain_enter(sim_chain *chain, const sim_stage *stage);
/* Steps until chain->step is `end`. */
bool sim_chain_run(sim_chain *chain, uint64_t end, sim_error *err);

/* The next proposal, not yet judged. NULL means failure. */
sim_proposal *sim_chain_propose(sim_chain *chain, sim_error *err);
size_t sim_chain_type(sim_chain *chain);
/* Draws the place for a site that has its type. `found` is false if the draw is void. */
bool sim_chain_site(sim_chain *chain, sim_site *site, bool *found, sim_error *err);

/* Of the free points. */
static inline size_t sim_chain_count(const sim_chain *chain)
{
    return chain->pattern.sites.size - chain->plan->fixed.size;
}

static inline bool sim_chain_is_closed(const sim_chain *chain, const sim_site *site)
{
    const sim_window *closed = chain->plan->closed;
    return closed && sim_window_contains(closed, site->at[0], site->at[1]);
}

#endif
