/* Seen backwards in time, a cell's deaths are a Poisson process of rate beta times its area, and
 * each point was born an exponential time before it died. A varying beta is met by thinning. */
#include "process/gibbs/perfect/dominating_process.h"

#include "random/variates.h"

/* Short histories live in the arena. Long ones are reallocated, which leaves no waste behind. */
enum { FIRST_CAPACITY = 5, LONG_HISTORY = 64 };

bool sim_dominating_init(sim_dominating *process, const sim_dominating_plan *plan, sim_key key,
                         int64_t span, sim_error *err)
{
    *process = (sim_dominating){.plan = plan, .key = key};
    while ((int64_t)1 << process->shift < span)
        process->shift++;
    process->table = SIM_NEW(sim_cell_history *, (size_t)1 << 2 * process->shift, err);
    return process->table;
}

void sim_dominating_free(sim_dominating *process)
{
    for (size_t i = 0; process->table && process->spilled && i < (size_t)1 << 2 * process->shift;
         i++)
        for (const sim_cell_history *history = process->table[i]; history; history = history->next)
            if (history->capacity >= LONG_HISTORY)
                free(history->points);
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
    double lo[2], hi[2];
    for (int axis = 0; axis < 2; axis++) {
        lo[axis] = plan->origin[axis] + (double)index[axis] * plan->side[axis];
        hi[axis] = lo[axis] + plan->side[axis];
    }
    const sim_interval range = sim_field_bound(plan->beta->intensity.field, 2, lo, hi, NULL);
    return sim_clamp(range.hi, 0, plan->beta->peak);
}

/* Deaths are drawn from age -1 on. Those at negative ages are Poisson in number, with just the mean
 * that the points alive at present have, and so they stand for those points. */
sim_cell_history *sim_dominating_add_cell(sim_dominating *process, int64_t i, int64_t j,
                                          sim_error *err)
{
    const size_t bytes = sizeof(sim_cell_history) + FIRST_CAPACITY * sizeof(sim_dominating_point);
    sim_cell_history *history = sim_arena_take(&process->arena, bytes, err);
    if (!history)
        return NULL;
    process->bytes += bytes;
    sim_cell_history **bucket = sim_dominating_bucket(process, i, j);
    history->points = (sim_dominating_point *)(history + 1);
    history->size = 0;
    history->capacity = FIRST_CAPACITY;
    history->index[0] = i;
    history->index[1] = j;
    history->next = *bucket;
    history->beta_max = bound_beta(process->plan, history->index);
    history->mean_gap = 1 / (history->beta_max * process->plan->side[0] * process->plan->side[1]);
    history->rng = sim_stream(sim_key_with(process->key, sim_mix((uint64_t)i) + (uint64_t)j));
    history->next_death = sim_exponential(&history->rng) * history->mean_gap - 1;
    return *bucket = history;
}

static bool grow(sim_dominating *process, sim_cell_history *history, sim_error *err)
{
    const size_t capacity =
        (size_t)history->capacity * (history->capacity < LONG_HISTORY ? 4 : 3) / 2;
    const bool on_heap = history->capacity >= LONG_HISTORY;
    if (on_heap && !sim_dominating_check_memory(process, process->bytes, err))
        return false;
    sim_dominating_point *points =
        capacity < LONG_HISTORY
            ? sim_arena_take(&process->arena, capacity * sizeof *points, err)
            : realloc(on_heap ? history->points : NULL, capacity * sizeof *points);
    if (!points)
        return sim_out_of_memory(err);
    if (!on_heap)
        memcpy(points, history->points, history->size * sizeof *points);
    process->spilled |= capacity >= LONG_HISTORY;
    process->bytes += (capacity - (on_heap ? history->capacity : 0)) * sizeof *points;
    history->points = points;
    history->capacity = (uint32_t)capacity;
    return true;
}

static bool thin(const sim_dominating_plan *plan, sim_cell_history *history, const double *point,
                 bool *born, sim_error *err)
{
    const double beta = sim_field_at(plan->beta->intensity.field, point, 2, NULL);
    *born = sim_uniform(&history->rng) * history->beta_max < beta;
    return sim_intensity_check(&plan->beta->intensity, beta, plan->beta->peak, point, 2, err);
}

bool sim_dominating_extend(sim_dominating *process, sim_cell_history *history, double age,
                           sim_error *err)
{
    const sim_dominating_plan *plan = process->plan;
    sim_rng *rng = &history->rng;
    while (history->next_death < age) {
        const double death = history->next_death;
        history->next_death += sim_exponential(rng) * history->mean_gap;
        double point[2];
        for (int axis = 0; axis < 2; axis++)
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
        const double max_birth = history->size ? history->points[history->size - 1].max_birth : 0;
        history->points[history->size++] = (sim_dominating_point){
            .x = point[0],
            .y = point[1],
            .death = death,
            .birth = birth,
            .mark = sim_uniform(rng),
            .max_birth = (float)sim_max(max_birth, birth * (1 + 0x1p-20)),
        };
    }
    return true;
}
