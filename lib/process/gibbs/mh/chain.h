/* The birth, death and shift chain (Geyer and Møller 1994).
 *
 * A new site is drawn under the trend's majorant, and thinned. If it does not survive, or falls in
 * the region that is conditioned on, the step is void. So sites have the density trend / mass,
 * which falls short of 1 in total but is known exactly, and the trend cancels from the Hastings
 * ratios. With B = beta * mass / ptypes and n free points, they are
 *
 *     birth   B I q / ((1 - q) (n + 1))
 *     death   the inverse of the birth that undoes it
 *     shift   B I at the new site over B I at the old, given the other points.
 *
 * A local shift moves a point by a uniform offset and keeps its type. That proposal is symmetric,
 * so its ratio is trend * I at the new site over the same at the old. */
#ifndef SIM_PROCESS_GIBBS_MH_CHAIN_H
#define SIM_PROCESS_GIBBS_MH_CHAIN_H

#include "process/gibbs/mh/plan.h"

typedef enum { SIM_BIRTH, SIM_DEATH, SIM_SHIFT, SIM_MOVES } sim_move;

typedef struct {
    sim_move move;
    bool possible;    /* false for a void step, which is always refused */
    bool local;       /* a shift to a place nearby; until its turn, `site` holds the offset */
    uint32_t id;      /* the point that would die or shift, or SIM_NO_ID for a birth */
    sim_site site;    /* where a point would be born or shifted to */
    uint64_t pick;    /* random bits that choose the point `id` */
    double neg_log_u; /* -log U: accepted if the log Hastings ratio is above -neg_log_u */
    double numerator, denominator; /* of the Hastings ratio; computed only for a watcher */
    bool accepted;
} sim_proposal;

typedef struct sim_chain sim_chain;

/* An observer of a chain. It sees each proposal before it takes effect, and may change `accepted`
 * in one that is possible. */
typedef struct sim_watcher sim_watcher;
struct sim_watcher {
    bool (*see)(sim_watcher *self, const sim_chain *chain, sim_proposal *proposal, sim_error *err);
};

/* Sites of one type, drawn ahead of need. */
typedef struct {
    sim_block sites;
    size_t draws; /* the draws left in the batch, void ones included */
} sim_site_batch;

enum { SIM_QUEUE = 128 };

struct sim_chain {
    const sim_plan *plan;
    sim_rng rng;
    sim_watcher *watcher; /* or NULL; merely watching does not change the chain's course */
    sim_pattern pattern;  /* the fixed points come first */
    uint64_t step;        /* the number of proposals so far */

    double
        local_shift; /* the largest offset on an axis; if not 0, half the steps are local shifts */
    uint64_t accepted[2]; /* how many proposals were accepted: other ones, and local shifts */

    const sim_stage *stage;
    sim_site_batch *batches;       /* one for each type */
    sim_proposal queue[SIM_QUEUE]; /* proposals drawn ahead, used from the end */
    size_t queued;
    double log_odds; /* log(q / (1 - q)), the log odds of a death against a birth */
    /* For terms of infinite range: the radius that is searched first, and a bound on |log e| beyond
     * it. */
    double local_radius, tail_bound;
};

/* Starts a chain with no points, in its first stage. It must be freed even if this fails. */
bool sim_chain_init(sim_chain *chain, const sim_plan *plan, sim_rng rng, sim_error *err);
void sim_chain_free(sim_chain *chain);

/* Moves to a stage, and discards what was drawn ahead for the last one. */
void sim_chain_enter(sim_chain *chain, const sim_stage *stage);
/* Steps until chain->step is `end`, and reports its progress. */
bool sim_chain_run(sim_chain *chain, uint64_t end, sim_error *err);

/* The next proposal, not yet judged. NULL means failure. */
sim_proposal *sim_chain_propose(sim_chain *chain, sim_error *err);
/* Draws a type with the probabilities `ptypes`. */
size_t sim_chain_draw_type(sim_chain *chain);
/* Draws the place for a site that has its type. `found` is false if the draw is void. */
bool sim_chain_draw_site(sim_chain *chain, sim_site *site, bool *found, sim_error *err);

/* The number of free points: those that are not conditioned on. */
static inline size_t sim_chain_count(const sim_chain *chain)
{
    return chain->pattern.sites.size - chain->plan->fixed.size;
}

/* Whether a site lies in the region that is conditioned on, where no free point may be. */
static inline bool sim_chain_is_conditioned_at(const sim_chain *chain, const sim_site *site)
{
    const sim_window *conditioned = chain->plan->conditioned;
    return conditioned && sim_window_holds(conditioned, site->at);
}

#endif
