/* Seen backwards in time, a cell's deaths are a Poisson process of rate beta times its volume, and
 * each point was born an exponential time before it died. A varying beta is met by thinning. */
#include "process/gibbs/perfect/dominating_process.h"

#include "random/variates.h"

enum { FIRST_CAPACITY = 5, LONG_HISTORY = 64 };

/* Short histories live in the arena. Long ones are reallocated, which leaves no waste behind, and
 * in a dense model all that grow will be long. */
static bool on_heap(const sim_dominating_plan *plan, size_t capacity)
{
    return capacity >= LONG_HISTORY || (plan->dense && capacity > FIRST_CAPACITY);
}

/* The bytes of so many points, rounded up to keep the arena aligned for the next history. */
static size_t bytes_for(const sim_dominating_plan *plan, size_t points)
{
    const size_t unit = _Alignof(sim_cell_history);
    return (points * sim_dominating_point_size(plan->dim) + unit - 1) / unit * unit;
}

static size_t bucket_count(const sim_dominating *process)
{
    return (size_t)1 << process->plan->dim * process->shift;
}

/* Empties a history, and goes back to the start of its stream. Deaths are drawn from age -1 on.
 * Those at negative ages are Poisson in number, with just the mean that the points alive at present
 * have, and so they stand for those points. */
static void rewind_history(const sim_dominating *process, sim_cell_history *history)
{
    const int64_t *index = history->index;
    const sim_key key =
        sim_key_with(process->key, sim_mix((uint64_t)index[0]) + (uint64_t)index[1]);
    history->points = (char *)(history + 1);
    history->size = 0;
    history->capacity = FIRST_CAPACITY;
    history->rng = sim_stream(process->plan->dim > 2 ? sim_key_with(key, (uint64_t)index[2]) : key);
    history->next_death = sim_exponential(&history->rng) * history->mean_gap - 1;
}

bool sim_dominating_init(sim_dominating *process, const sim_dominating_plan *plan, sim_key key,
                         int64_t span, sim_error *err)
{
    *process = (sim_dominating){.plan = plan, .key = key};
    while ((int64_t)1 << process->shift < span)
        process->shift++;
    process->table = SIM_NEW(sim_cell_history *, bucket_count(process), err);
    return process->table;
}

void sim_dominating_forget(sim_dominating *process, int64_t since)
{
    for (size_t i = 0; process->spilled && i < bucket_count(process); i++)
        for (sim_cell_history *history = process->table[i]; history; history = history->next)
            if (history->visited < since && on_heap(process->plan, history->capacity)) {
                process->bytes -= history->capacity * sim_dominating_point_size(process->plan->dim);
                free(history->points);
                rewind_history(process, history);
            }
}

void sim_dominating_free(sim_dominating *process)
{
    sim_dominating_forget(process, INT64_MAX);
    free(process->table);
    sim_arena_free(&process->arena);
}

bool sim_dominating_check_memory(sim_dominating *process, size_t bytes, sim_error *err)
{
    process->exhausted = (double)bytes > process->plan->memory;
    return !process->exhausted ||
           sim_fail(err, "the model is too dense for perfect simulation within `memory` %g MiB",
                    process->plan->memory / 0x1p20);
}

static double bound_beta(const sim_dominating_plan *plan, const int64_t *index)
{
    if (plan->beta->uniform)
        return plan->beta->peak;
    double lo[SIM_PERFECT_AXES], hi[SIM_PERFECT_AXES];
    for (size_t axis = 0; axis < plan->dim; axis++) {
        lo[axis] = plan->origin[axis] + (double)index[axis] * plan->side[axis];
        hi[axis] = lo[axis] + plan->side[axis];
    }
    const sim_interval range =
        sim_field_bound(plan->beta->intensity.field, plan->dim, lo, hi, NULL);
    return sim_clamp(range.hi, 0, plan->beta->peak);
}

sim_cell_history *sim_dominating_add_cell(sim_dominating *process, const int64_t *index,
                                          sim_error *err)
{
    const sim_dominating_plan *plan = process->plan;
    const size_t bytes = sizeof(sim_cell_history) + bytes_for(plan, FIRST_CAPACITY);
    sim_cell_history *history = sim_arena_take(&process->arena, bytes, err);
    if (!history)
        return NULL;
    process->bytes += bytes;
    sim_cell_history **bucket = sim_dominating_bucket(process, index, plan->dim);
    for (size_t axis = 0; axis < SIM_PERFECT_AXES; axis++)
        history->index[axis] = index[axis];
    history->next = *bucket;
    history->beta_max = bound_beta(plan, index);
    history->mean_gap = 1 / (history->beta_max * plan->side[0] * plan->side[1] *
                             (plan->dim > 2 ? plan->side[2] : 1));
    rewind_history(process, history);
    return *bucket = history;
}

static bool grow(sim_dominating *process, sim_cell_history *history, sim_error *err)
{
    const size_t size = sim_dominating_point_size(process->plan->dim);
    const size_t capacity =
        (size_t)history->capacity * (history->capacity < LONG_HISTORY ? 4 : 3) / 2;
    const bool was_on_heap = on_heap(process->plan, history->capacity),
               spills = on_heap(process->plan, capacity);
    if (was_on_heap && !sim_dominating_check_memory(process, process->bytes, err))
        return false;
    char *points = spills
                       ? realloc(was_on_heap ? history->points : NULL, capacity * size)
                       : sim_arena_take(&process->arena, bytes_for(process->plan, capacity), err);
    if (!points)
        return sim_out_of_memory(err);
    if (!was_on_heap)
        memcpy(points, history->points, history->size * size);
    process->spilled |= spills;
    process->bytes += (capacity - (was_on_heap ? history->capacity : 0)) * size;
    history->points = points;
    history->capacity = (uint32_t)capacity;
    return true;
}

static bool thin(const sim_dominating_plan *plan, sim_cell_history *history, const double *point,
                 bool *born, sim_error *err)
{
    const double beta = sim_field_at(plan->beta->intensity.field, point, plan->dim, NULL);
    *born = sim_uniform(&history->rng) * history->beta_max < beta;
    return sim_intensity_check(&plan->beta->intensity, beta, plan->beta->peak, point, plan->dim,
                               err);
}

/* A domain in space is a box, which the cells fill exactly along the third axis. */
__attribute__((always_inline)) static inline bool extend_in(sim_dominating *process,
                                                            sim_cell_history *history, double age,
                                                            size_t dim, sim_error *err)
{
    const sim_dominating_plan *plan = process->plan;
    sim_rng *rng = &history->rng;
    while (history->next_death < age) {
        const double death = history->next_death;
        history->next_death += sim_exponential(rng) * history->mean_gap;
        double point[SIM_PERFECT_AXES];
        for (size_t axis = 0; axis < dim; axis++)
            point[axis] = plan->origin[axis] +
                          ((double)history->index[axis] + sim_uniform(rng)) * plan->side[axis];
        bool born = !plan->domain || sim_window_contains(plan->domain, point[0], point[1]);
        if (born && !plan->beta->uniform && !thin(plan, history, point, &born, err))
            return false;
        if (!born)
            continue;
        if (history->size == history->capacity && !grow(process, history, err))
            return false;
        const double birth = sim_max(death, 0) + sim_exponential(rng);
        const double max_birth =
            history->size ? sim_history_point(history, history->size - 1, dim)->max_birth : 0;
        sim_dominating_point *added = sim_history_point(history, history->size++, dim);
        *added = (sim_dominating_point){
            .death = death,
            .birth = birth,
            .mark = sim_uniform(rng),
            .max_birth = (float)sim_max(max_birth, birth * (1 + 0x1p-20)),
        };
        for (size_t axis = 0; axis < dim; axis++)
            added->at[axis] = point[axis];
    }
    return true;
}

bool sim_dominating_extend(sim_dominating *process, sim_cell_history *history, double age,
                           sim_error *err)
{
    return process->plan->dim == 2 ? extend_in(process, history, age, 2, err)
                                   : extend_in(process, history, age, 3, err);
}
