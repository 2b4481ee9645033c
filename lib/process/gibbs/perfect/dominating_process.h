/* The past of the dominating process, grown on demand.
 *
 * In that process points are born at rate beta, live for an exponential time of mean 1, and ignore
 * each other. It is reversible, so each cell of a lattice can grow its own history backwards from
 * the present, from a random stream of its own. Any two pasts with one key are therefore the same
 * wherever they have both been grown. Time is given as age: how long ago. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_DOMINATING_PROCESS_H
#define SIM_PROCESS_GIBBS_PERFECT_DOMINATING_PROCESS_H

#include "field/majorant.h"

/* Cell (i, j) starts at origin + (i, j) * side. */
typedef struct {
    const sim_majorant *beta;
    const sim_window *domain; /* NULL for the plane */
    bool periodic;
    double origin[2], side[2];
    int64_t first[2], last[2]; /* the cells that meet the domain */
    double memory; /* the most bytes of past; redrawing a run that needs more would bias the law */
} sim_past_plan;

typedef enum { SIM_UNSETTLED, SIM_KEPT, SIM_REJECTED } sim_fate;

typedef struct {
    double x, y;
    double death, birth; /* death < 0 for one that is still alive */
    double mark;         /* uniform */
    float oldest;        /* at least the birth of this life and of all listed before it */
    uint16_t fate;
    uint16_t rounds; /* that have failed to settle it */
} sim_life;

typedef struct sim_history {
    sim_life *lives; /* by rising age of death */
    uint32_t size, capacity;
    double clock; /* the age of the next death back */
    int64_t index[2];
    struct sim_history *next; /* in the table's chain */
    double height, gap;       /* the bound on beta, and the mean time between deaths */
    sim_rng rng;
} sim_history;

typedef struct {
    const sim_past_plan *plan;
    sim_key key;
    sim_history **table; /* a square that the lattice wraps round */
    unsigned shift;
    sim_arena arena;
    bool spilled;   /* some history has outgrown the arena */
    bool exhausted; /* it has failed for want of memory */
    size_t bytes;
} sim_past;

/* `span` is about how many cells across will be visited. */
bool sim_past_init(sim_past *past, const sim_past_plan *plan, sim_key key, int64_t span,
                   sim_error *err);
void sim_past_free(sim_past *past);

/* Fails if so many bytes are over the limit. */
bool sim_past_affords(sim_past *past, size_t bytes, sim_error *err);

sim_history *sim_past_start(sim_past *past, int64_t i, int64_t j, sim_error *err);
bool sim_past_extend(sim_past *past, sim_history *history, double age, sim_error *err);

static inline sim_history **sim_past_chain(const sim_past *past, int64_t i, int64_t j)
{
    const uint64_t mask = ((uint64_t)1 << past->shift) - 1;
    return &past->table[((uint64_t)j & mask) << past->shift | ((uint64_t)i & mask)];
}

/* A cell's history, with every life that ended less than `age` ago. Its lives may have moved. */
static inline sim_history *sim_past_at(sim_past *past, int64_t i, int64_t j, double age,
                                       sim_error *err)
{
    sim_history *history = *sim_past_chain(past, i, j);
    while (history && (history->index[0] != i || history->index[1] != j))
        history = history->next;
    if (!history)
        history = sim_past_start(past, i, j, err);
    return history && (history->clock >= age || sim_past_extend(past, history, age, err)) ? history
                                                                                          : NULL;
}

#endif
