/* The past of the dominating process, grown on demand.
 *
 * In that process points are born at rate beta, live for an exponential time of mean 1, and ignore
 * each other. It is reversible, so each cell of a lattice can grow its own history backwards from
 * the present, from a random stream of its own. Any two realisations with one key are therefore the
 * same wherever they have both been grown. Time is given as age: how long ago. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_DOMINATING_PROCESS_H
#define SIM_PROCESS_GIBBS_PERFECT_DOMINATING_PROCESS_H

#include "field/majorant.h"

/* The plane or space. In the plane, every cell has the index 0 on the third axis. */
enum { SIM_PERFECT_AXES = 3 };

/* The lattice and the birth rate, which all threads share. */
typedef struct {
    const sim_majorant *beta;
    const sim_window *domain; /* NULL for the whole plane or space */
    size_t dim;
    bool periodic;
    bool dense; /* ancestries are wide and histories long */
    double origin[SIM_PERFECT_AXES],
        side[SIM_PERFECT_AXES]; /* a cell starts at origin + index * side */
    int64_t first[SIM_PERFECT_AXES], last[SIM_PERFECT_AXES]; /* the cells that meet the domain */
    double memory; /* the limit in bytes; redrawing a run that needs more would bias the law */
} sim_dominating_plan;

/* Whether a point of the dominating process belongs to the Gibbs process too. */
typedef enum { SIM_UNSETTLED, SIM_KEPT, SIM_REJECTED } sim_cftp_status;

typedef struct {
    double death, birth; /* as ages; death < 0 for a point that is still alive */
    double mark;         /* uniform, for the thinning by e(d) */
    float max_birth;     /* a bound on the birth ages of this point and of all listed before it */
    uint16_t status;     /* a sim_cftp_status */
    uint16_t rounds;     /* the last round of the search that tried to settle it */
    double at[];         /* its coordinates */
} sim_dominating_point;

static inline size_t sim_dominating_point_size(size_t dim)
{
    return sizeof(sim_dominating_point) + dim * sizeof(double);
}

/* The points of one cell, as far back as they have been drawn. */
typedef struct sim_cell_history {
    char *points; /* by rising age of death */
    uint32_t size, capacity;
    double next_death; /* the age of the next death back */
    int64_t index[SIM_PERFECT_AXES];
    int64_t visited;               /* the process's `clock` when it was last asked for */
    struct sim_cell_history *next; /* in the same bucket of the table */
    double beta_max, mean_gap;     /* the bound on beta, and the mean time between deaths */
    sim_rng rng;
} sim_cell_history;

static inline sim_dominating_point *sim_history_point(const sim_cell_history *history, size_t index,
                                                      size_t dim)
{
    return (sim_dominating_point *)(history->points + index * sim_dominating_point_size(dim));
}

/* One realisation, in the cells that have been visited. */
typedef struct {
    const sim_dominating_plan *plan;
    sim_key key;
    sim_cell_history **table; /* buckets, in a square or cube that the lattice wraps round */
    unsigned shift;           /* log2 of the table's side */
    sim_arena arena;
    bool spilled;   /* some history has outgrown the arena */
    bool exhausted; /* the memory limit has been hit */
    size_t bytes;
    int64_t clock; /* the caller advances it as its work moves on */
} sim_dominating;

/* Starts a realisation with no cell drawn. `span` is about how many cells across will be visited.
 * It must be freed even if this fails. */
bool sim_dominating_init(sim_dominating *process, const sim_dominating_plan *plan, sim_key key,
                         int64_t span, sim_error *err);
void sim_dominating_free(sim_dominating *process);

/* Frees the long histories that have not been asked for since the clock was at `since`. If they are
 * asked for again they are drawn again, the same but unsettled. */
void sim_dominating_forget(sim_dominating *process, int64_t since);

/* Fails, and sets `exhausted`, if `bytes` is over the plan's limit. */
bool sim_dominating_check_memory(sim_dominating *process, size_t bytes, sim_error *err);

/* The slow paths of sim_dominating_history: they start a cell's history, and draw it back to an
 * age. */
sim_cell_history *sim_dominating_add_cell(sim_dominating *process, const int64_t *index,
                                          sim_error *err);
bool sim_dominating_extend(sim_dominating *process, sim_cell_history *history, double age,
                           sim_error *err);

static inline sim_cell_history **sim_dominating_bucket(const sim_dominating *process,
                                                       const int64_t *index, size_t dim)
{
    const uint64_t mask = ((uint64_t)1 << process->shift) - 1;
    uint64_t bucket = 0;
    for (size_t axis = dim; axis-- > 0;)
        bucket = bucket << process->shift | ((uint64_t)index[axis] & mask);
    return &process->table[bucket];
}

/* The history of a cell, with every point that died less than `age` ago; or NULL on failure.
 * The call may reallocate the history's points. `dim` is the plan's, as a constant if possible. */
static inline sim_cell_history *sim_dominating_history(sim_dominating *process,
                                                       const int64_t *index, size_t dim, double age,
                                                       sim_error *err)
{
    sim_cell_history *history = *sim_dominating_bucket(process, index, dim);
    while (history && (history->index[0] != index[0] || history->index[1] != index[1] ||
                       (dim > 2 && history->index[2] != index[2])))
        history = history->next;
    if (!history && !(history = sim_dominating_add_cell(process, index, err)))
        return NULL;
    history->visited = process->clock;
    return history->next_death >= age || sim_dominating_extend(process, history, age, err) ? history
                                                                                           : NULL;
}

#endif
