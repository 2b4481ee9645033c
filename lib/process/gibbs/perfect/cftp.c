#include "process/gibbs/perfect/cftp.h"

enum { SHORT_HISTORY = 16, REPORT_BYTES = 1 << 20, LIVES_PER_BYTE = 4 };

#define RECESSION 1.5

static sim_life *life_of(sim_life_ref ref)
{
    return &ref.history->lives[ref.index];
}

/* The stretch of a history that may be alive at an age. */
static void alive_between(const sim_history *history, double age, uint32_t *first, uint32_t *end)
{
    *first = 0;
    *end = history->size;
    if (history->size <= SHORT_HISTORY)
        return;
    for (uint32_t count = *end; count > 1; count -= count / 2)
        *first += history->lives[*first + count / 2].death < age ? count / 2 : 0;
    *end = *first + 1;
    while (*first > 0 && history->lives[*first - 1].oldest > age)
        --*first;
}

static double separation(const sim_past_plan *plan, int axis, double a, double b)
{
    const double gap = fabs(a - b);
    return plan->periodic ? sim_min(gap, plan->domain->hi[axis] - plan->domain->lo[axis] - gap)
                          : gap;
}

static double factor_at(const sim_clan *clan, double squared)
{
    const sim_pair *pair = clan->pair;
    return squared < sim_square(pair->core) ? 0
           : pair->curve                    ? exp(pair->curve(pair, squared))
                                            : clan->step;
}

/* Lists one cell's unsettled ancestors of `child`, and takes account of the kept ones. */
static bool gather_cell(sim_clan *clan, sim_inquiry *inquiry, const sim_life *child,
                        sim_history *history, sim_error *err)
{
    const sim_past_plan *plan = clan->past.plan;
    const double limit = sim_square(clan->pair->reach);
    uint32_t first, end;
    alive_between(history, child->birth, &first, &end);
    clan->examined += end - first;
    for (uint32_t i = first; i < end; i++) {
        const sim_life *other = &history->lives[i];
        const double squared = sim_square(separation(plan, 0, other->x, child->x)) +
                               sim_square(separation(plan, 1, other->y, child->y));
        if (!((squared < limit) & (other->death < child->birth) & (other->birth > child->birth) &
              (other->fate != SIM_REJECTED)))
            continue;
        const double factor = factor_at(clan, squared);
        if (other->fate == SIM_KEPT) {
            inquiry->kept *= factor;
            continue;
        }
        const size_t top = clan->ancestors.size;
        const double below = top > inquiry->first ? clan->ancestors.at[top - 1].rest : 1;
        const sim_ancestor ancestor = {{history, i}, factor, factor * below};
        if (!SIM_PUSH(clan->ancestors, ancestor, err))
            return false;
    }
    return true;
}

/* The cells within reach along an axis. On a torus they may need wrapping, and none comes twice. */
static void cells_near(const sim_clan *clan, int axis, double value, int64_t *first, int64_t *last)
{
    const sim_past_plan *plan = clan->past.plan;
    const double place = (value - plan->origin[axis]) / plan->side[axis];
    const double reach = sim_min(clan->pair->reach / plan->side[axis], 2);
    *first = sim_floor(place - reach);
    *last = sim_floor(place + reach);
    if (!plan->periodic || *last - *first > plan->last[axis]) {
        *first = *first > plan->first[axis] && !plan->periodic ? *first : plan->first[axis];
        *last = *last < plan->last[axis] && !plan->periodic ? *last : plan->last[axis];
    }
}

static int64_t wrap(const sim_past_plan *plan, int axis, int64_t index)
{
    const int64_t count = plan->last[axis] + 1;
    return !plan->periodic ? index
           : index < 0     ? index + count
           : index < count ? index
                           : index - count;
}

static bool open_inquiry(sim_clan *clan, sim_life_ref ref, sim_error *err)
{
    const sim_past_plan *plan = clan->past.plan;
    const sim_life child = *life_of(ref); /* a copy, as its own history may move */
    sim_inquiry inquiry = {ref, clan->ancestors.size, 1, 1};
    int64_t first[2], last[2];
    cells_near(clan, 0, child.x, &first[0], &last[0]);
    cells_near(clan, 1, child.y, &first[1], &last[1]);
    for (int64_t j = first[1]; j <= last[1] && child.mark < inquiry.kept; j++)
        for (int64_t i = first[0]; i <= last[0] && child.mark < inquiry.kept; i++) {
            sim_history *history =
                sim_past_at(&clan->past, wrap(plan, 0, i), wrap(plan, 1, j), child.birth, err);
            if (!history || !gather_cell(clan, &inquiry, &child, history, err))
                return false;
        }
    return SIM_PUSH(clan->inquiries, inquiry, err);
}

/* In bytes. A very dense model takes far longer to fill them, so its work counts too. */
static size_t load_of(const sim_clan *clan)
{
    const size_t held = clan->past.bytes + clan->ancestors.size * sizeof(sim_ancestor) +
                        clan->inquiries.size * sizeof(sim_inquiry);
    const size_t work = clan->examined / LIVES_PER_BYTE;
    return held > work ? held : work;
}

static bool watch_load(sim_clan *clan, double horizon, sim_error *err)
{
    const size_t load = load_of(clan);
    if (load < clan->reported + REPORT_BYTES)
        return true;
    clan->reported = load;
    sim_progress(err, "coupling from %.0f lifetimes ago, at %.0f%% of the limit", horizon,
                 100 * (double)load / clan->past.plan->memory);
    return sim_past_affords(&clan->past, load, err);
}

/* Depth first, on a stack of our own, as lines of ancestors can be very long. */
static bool search(sim_clan *clan, sim_life_ref root, uint16_t round, double horizon,
                   sim_error *err)
{
    bool ok = open_inquiry(clan, root, err);
    while (ok && clan->inquiries.size > 0) {
        sim_inquiry *inquiry = &clan->inquiries.at[clan->inquiries.size - 1];
        sim_life *life = life_of(inquiry->life);
        const sim_ancestor *next = clan->ancestors.size > inquiry->first
                                       ? &clan->ancestors.at[clan->ancestors.size - 1]
                                       : NULL;
        const double rest = next ? next->rest : 1;
        if (life->mark >= inquiry->kept)
            life->fate = SIM_REJECTED;
        else if (life->mark < inquiry->kept * inquiry->unknown * rest)
            life->fate = SIM_KEPT;
        if (life->fate != SIM_UNSETTLED || !next ||
            (life->mark < inquiry->kept * rest && life->mark >= inquiry->kept * inquiry->unknown)) {
            life->rounds = round;
            clan->ancestors.size = inquiry->first;
            clan->inquiries.size--;
            continue;
        }
        const sim_life *ancestor = life_of(next->life);
        if (ancestor->fate == SIM_UNSETTLED && ancestor->rounds < round &&
            ancestor->birth < horizon) {
            ok = open_inquiry(clan, next->life, err) && watch_load(clan, horizon, err);
            continue;
        }
        inquiry->kept *= ancestor->fate == SIM_KEPT ? next->factor : 1;
        inquiry->unknown *= ancestor->fate == SIM_UNSETTLED ? next->factor : 1;
        clan->ancestors.size--;
    }
    return ok;
}

bool sim_clan_settle(sim_clan *clan, sim_life_ref life, sim_error *err)
{
    double horizon = clan->horizon;
    clan->examined = 0;
    for (uint16_t round = 1; life_of(life)->fate == SIM_UNSETTLED; round++) {
        if (life_of(life)->rounds < round && !search(clan, life, round, horizon, err))
            return false;
        horizon *= RECESSION;
    }
    return true;
}

void sim_clan_free(sim_clan *clan)
{
    sim_past_free(&clan->past);
    free(clan->ancestors.at);
    free(clan->inquiries.at);
}
