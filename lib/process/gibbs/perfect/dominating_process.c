#include "process/gibbs/perfect/dominating_process.h"

#include "random/variates.h"

/* Short histories live in the arena. Long ones are reallocated, which leaves no waste behind. */
enum { FIRST_CAPACITY = 5, LONG_HISTORY = 64 };

bool sim_past_init(sim_past *past, const sim_past_plan *plan, sim_key key, int64_t span,
                   sim_error *err)
{
    *past = (sim_past){.plan = plan, .key = key};
    while ((int64_t)1 << past->shift < span)
        past->shift++;
    past->table = SIM_NEW(sim_history *, (size_t)1 << 2 * past->shift, err);
    return past->table;
}

void sim_past_free(sim_past *past)
{
    for (size_t i = 0; past->table && past->spilled && i < (size_t)1 << 2 * past->shift; i++)
        for (const sim_history *history = past->table[i]; history; history = history->next)
            if (history->capacity >= LONG_HISTORY)
                free(history->lives);
    free(past->table);
    sim_arena_free(&past->arena);
}

bool sim_past_affords(sim_past *past, size_t bytes, sim_error *err)
{
    past->exhausted = (double)bytes > past->plan->memory;
    return !past->exhausted ||
           sim_fail(err, "the model is too dense for perfect simulation within `memory` %g MiB",
                    past->plan->memory / 0x1p20);
}

static double height_of(const sim_past_plan *plan, const int64_t *index)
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

/* The clock starts at -1. The deaths before it reaches 0 are Poisson in number, with just the mean
 * that the living have, and so they stand for the living. */
sim_history *sim_past_start(sim_past *past, int64_t i, int64_t j, sim_error *err)
{
    const size_t bytes = sizeof(sim_history) + FIRST_CAPACITY * sizeof(sim_life);
    sim_history *history = sim_arena_take(&past->arena, bytes, err);
    if (!history)
        return NULL;
    past->bytes += bytes;
    sim_history **chain = sim_past_chain(past, i, j);
    history->lives = (sim_life *)(history + 1);
    history->size = 0;
    history->capacity = FIRST_CAPACITY;
    history->index[0] = i;
    history->index[1] = j;
    history->next = *chain;
    history->height = height_of(past->plan, history->index);
    history->gap = 1 / (history->height * past->plan->side[0] * past->plan->side[1]);
    history->rng = sim_stream(sim_key_with(past->key, sim_mix((uint64_t)i) + (uint64_t)j));
    history->clock = sim_exponential(&history->rng) * history->gap - 1;
    return *chain = history;
}

static bool grow(sim_past *past, sim_history *history, sim_error *err)
{
    const size_t capacity =
        (size_t)history->capacity * (history->capacity < LONG_HISTORY ? 4 : 3) / 2;
    const bool own = history->capacity >= LONG_HISTORY;
    if (own && !sim_past_affords(past, past->bytes, err))
        return false;
    sim_life *lives = capacity < LONG_HISTORY
                          ? sim_arena_take(&past->arena, capacity * sizeof *lives, err)
                          : realloc(own ? history->lives : NULL, capacity * sizeof *lives);
    if (!lives)
        return sim_out_of_memory(err);
    if (!own)
        memcpy(lives, history->lives, history->size * sizeof *lives);
    past->spilled |= capacity >= LONG_HISTORY;
    past->bytes += (capacity - (own ? history->capacity : 0)) * sizeof *lives;
    history->lives = lives;
    history->capacity = (uint32_t)capacity;
    return true;
}

static bool thin(const sim_past_plan *plan, sim_history *history, const double *point, bool *born,
                 sim_error *err)
{
    const double beta = sim_field_at(plan->beta->intensity.field, point, 2, NULL);
    *born = sim_uniform(&history->rng) * history->height < beta;
    return sim_intensity_check(&plan->beta->intensity, beta, plan->beta->peak, point, 2, err);
}

bool sim_past_extend(sim_past *past, sim_history *history, double age, sim_error *err)
{
    const sim_past_plan *plan = past->plan;
    sim_rng *rng = &history->rng;
    while (history->clock < age) {
        const double death = history->clock;
        history->clock += sim_exponential(rng) * history->gap;
        double point[2];
        for (int axis = 0; axis < 2; axis++)
            point[axis] = plan->origin[axis] +
                          ((double)history->index[axis] + sim_uniform(rng)) * plan->side[axis];
        bool born = !plan->domain || sim_window_contains(plan->domain, point[0], point[1]);
        if (born && !plan->beta->uniform && !thin(plan, history, point, &born, err))
            return false;
        if (!born)
            continue;
        if (history->size == history->capacity && !grow(past, history, err))
            return false;
        const double birth = sim_max(death, 0) + sim_exponential(rng);
        const double oldest = history->size ? history->lives[history->size - 1].oldest : 0;
        history->lives[history->size++] = (sim_life){
            .x = point[0],
            .y = point[1],
            .death = death,
            .birth = birth,
            .mark = sim_uniform(rng),
            .oldest = (float)sim_max(oldest, birth * (1 + 0x1p-20)),
        };
    }
    return true;
}
