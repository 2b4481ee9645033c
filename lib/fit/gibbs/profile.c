/* The search of a family's ranges for the greatest pseudolikelihood. That jumps at the distance of
 * every pair, so it is tried on a grid, which closes in on the best value. Several ranges take
 * turns. Every trial uses the same region, or they could not be compared. */
#include "core/pool.h"
#include "fit/gibbs/pseudolikelihood.h"

enum { FIRST_STEPS = 32, LATER_STEPS = 8, REFINEMENTS = 4, TURNS = 2 };

typedef struct {
    sim_loop loop;
    const sim_gibbs_data *data;
    double *distances; /* the best so far */
    double best;

    size_t range;
    double trial[FIRST_STEPS + 1], value[FIRST_STEPS + 1];
} profile;

/* A value with no fit, such as a core that the points break, is passed over. */
static bool try_value(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread, (void)err;
    profile *self = (profile *)loop;
    sim_gibbs_fit fit;
    sim_buffer doubts = {0};
    memcpy(fit.distances, self->distances, sizeof fit.distances);
    fit.distances[self->range] = self->trial[index];
    self->value[index] = sim_fit_gibbs_at(self->data, true, &fit, &doubts, &(sim_error){0})
                             ? fit.log_pseudolikelihood
                             : -INFINITY;
    sim_buffer_free(&doubts);
    return true;
}

static bool search_range(profile *self, size_t threads, sim_error *err)
{
    const sim_unknown *range = &self->data->family->ranges.at[self->range];
    double lo = range->lo, hi = range->hi, *best = &self->distances[self->range];
    for (int round = 0; round <= REFINEMENTS; round++) {
        const size_t steps = round == 0 ? FIRST_STEPS : LATER_STEPS;
        const double step = (hi - lo) / (double)steps;
        for (size_t i = 0; i <= steps; i++)
            self->trial[i] = i < steps ? lo + (double)i * step : hi;
        if (!sim_loop_run(&self->loop, steps + 1, threads, err))
            return false;
        for (size_t i = 0; i <= steps; i++) {
            *best = self->value[i] > self->best ? self->trial[i] : *best;
            self->best = sim_max(self->value[i], self->best);
        }
        lo = sim_max(*best - step, range->lo);
        hi = sim_min(*best + step, range->hi);
    }
    return true;
}

static int by_height(const void *a, const void *b)
{
    const double *p = ((const sim_site *)a)->at, *q = ((const sim_site *)b)->at;
    return p[1] != q[1] ? (p[1] > q[1]) - (p[1] < q[1]) : (p[0] > q[0]) - (p[0] < q[0]);
}

bool sim_fit_gibbs(sim_gibbs_data *data, size_t threads, sim_gibbs_fit *fit, sim_buffer *doubts,
                   sim_error *err)
{
    const sim_unknowns *ranges = &data->family->ranges;
    if (data->sites.size > 0)
        qsort(data->sites.at, data->sites.size, sizeof(sim_site), by_height);
    *fit = (sim_gibbs_fit){0};
    for (size_t k = 0; k < ranges->count; k++)
        fit->distances[k] = ranges->at[k].lo;
    profile self = {{try_value}, data, fit->distances, -INFINITY};
    for (size_t turn = 0; turn < (ranges->count > 1 ? TURNS : 1) * ranges->count; turn++) {
        self.range = turn % ranges->count;
        if (!search_range(&self, threads, err))
            return false;
    }
    for (size_t k = 0; k < ranges->count; k++) {
        const sim_unknown *range = &ranges->at[k];
        if (sim_min(fit->distances[k] - range->lo, range->hi - fit->distances[k]) <
            (range->hi - range->lo) / 1000)
            sim_buffer_printf(sim_next_doubt(doubts), "%s is on a limit of its range, %g:%g",
                              range->name, range->lo, range->hi);
    }
    return sim_fit_gibbs_at(data, false, fit, doubts, err);
}
