#include "process/gibbs/perfect/cftp.h"

enum { SHORT_HISTORY = 16, REPORT_BYTES = 1 << 20, POINTS_PER_BYTE = 4 };

#define HORIZON_GROWTH 1.5

static sim_dominating_point *point_of(sim_dominating_ref ref, size_t dim)
{
    return sim_history_point(ref.history, ref.index, dim);
}

/* The range of indices in a history that holds every point alive at an age. */
static void alive_between(const sim_cell_history *history, double age, size_t dim, uint32_t *first,
                          uint32_t *end)
{
    *first = 0;
    *end = history->size;
    if (history->size <= SHORT_HISTORY)
        return;
    for (uint32_t count = *end; count > 1; count -= count / 2)
        *first += sim_history_point(history, *first + count / 2, dim)->death < age ? count / 2 : 0;
    *end = *first + 1;
    while (*first > 0 && sim_history_point(history, *first - 1, dim)->max_birth > age)
        --*first;
}

static double separation(const sim_dominating_plan *plan, size_t axis, double a, double b)
{
    const double gap = fabs(a - b);
    return plan->periodic ? sim_min(gap, plan->domain->hi[axis] - plan->domain->lo[axis] - gap)
                          : gap;
}

static double factor_at(const sim_cftp *cftp, double squared)
{
    const sim_pair *pair = cftp->pair;
    return squared < sim_square(pair->core) ? 0
           : pair->curve                    ? exp(pair->curve(pair, squared))
                                            : cftp->step;
}

/* A copy of the point whose ancestors are sought, as its own history may move meanwhile. */
typedef struct {
    double at[SIM_PERFECT_AXES], birth;
} child_point;

/* Lists one cell's unsettled ancestors of `child`, and takes account of the kept ones. */
static bool gather_cell(sim_cftp *cftp, sim_cftp_frame *frame, const child_point *child,
                        sim_cell_history *history, size_t dim, sim_error *err)
{
    const sim_dominating_plan *plan = cftp->dominating.plan;
    const double limit = sim_square(cftp->pair->reach);
    uint32_t first, end;
    alive_between(history, child->birth, dim, &first, &end);
    cftp->examined += end - first;
    for (uint32_t i = first; i < end; i++) {
        const sim_dominating_point *other = sim_history_point(history, i, dim);
        double squared = sim_square(separation(plan, 0, other->at[0], child->at[0]));
        for (size_t axis = 1; axis < dim; axis++)
            squared += sim_square(separation(plan, axis, other->at[axis], child->at[axis]));
        if (!((squared < limit) & (other->death < child->birth) & (other->birth > child->birth) &
              (other->status != SIM_REJECTED)))
            continue;
        const double factor = factor_at(cftp, squared);
        if (other->status == SIM_KEPT) {
            frame->kept *= factor;
            continue;
        }
        const size_t top = cftp->ancestors.size;
        const double below = top > frame->first ? cftp->ancestors.at[top - 1].rest : 1;
        const sim_ancestor ancestor = {{history, i}, factor, factor * below};
        if (!SIM_PUSH(cftp->ancestors, ancestor, err))
            return false;
    }
    return true;
}

/* The cells within reach along an axis. On a torus they may need wrapping, and none comes twice. */
static void cells_near(const sim_cftp *cftp, size_t axis, double value, int64_t *first,
                       int64_t *last)
{
    const sim_dominating_plan *plan = cftp->dominating.plan;
    const double place = (value - plan->origin[axis]) / plan->side[axis];
    const double reach = sim_min(cftp->pair->reach / plan->side[axis], 2);
    *first = sim_floor(place - reach);
    *last = sim_floor(place + reach);
    if (!plan->periodic || *last - *first > plan->last[axis]) {
        *first = *first > plan->first[axis] && !plan->periodic ? *first : plan->first[axis];
        *last = *last < plan->last[axis] && !plan->periodic ? *last : plan->last[axis];
    }
}

static int64_t wrap(const sim_dominating_plan *plan, size_t axis, int64_t index)
{
    const int64_t count = plan->last[axis] + 1;
    return !plan->periodic ? index
           : index < 0     ? index + count
           : index < count ? index
                           : index - count;
}

static bool push_frame(sim_cftp *cftp, sim_dominating_ref ref, size_t dim, sim_error *err)
{
    const sim_dominating_plan *plan = cftp->dominating.plan;
    const double mark = point_of(ref, dim)->mark;
    child_point child = {.birth = point_of(ref, dim)->birth};
    sim_cftp_frame frame = {ref, cftp->ancestors.size, 1, 1};
    int64_t first[SIM_PERFECT_AXES] = {0}, last[SIM_PERFECT_AXES] = {0};
    for (size_t axis = 0; axis < dim; axis++) {
        child.at[axis] = point_of(ref, dim)->at[axis];
        cells_near(cftp, axis, child.at[axis], &first[axis], &last[axis]);
    }
    for (int64_t k = first[2]; k <= last[2]; k++)
        for (int64_t j = first[1]; j <= last[1] && mark < frame.kept; j++)
            for (int64_t i = first[0]; i <= last[0] && mark < frame.kept; i++) {
                const int64_t index[] = {wrap(plan, 0, i), wrap(plan, 1, j),
                                         dim > 2 ? wrap(plan, 2, k) : 0};
                sim_cell_history *history =
                    sim_dominating_history(&cftp->dominating, index, dim, child.birth, err);
                if (!history || !gather_cell(cftp, &frame, &child, history, dim, err))
                    return false;
            }
    return SIM_PUSH(cftp->frames, frame, err);
}

/* What counts against the memory limit, in bytes. A very dense model takes far longer to fill its
 * memory, so the points examined count too, which bounds the time. */
static size_t load_of(const sim_cftp *cftp)
{
    const size_t held = cftp->dominating.bytes + cftp->ancestors.size * sizeof(sim_ancestor) +
                        cftp->frames.size * sizeof(sim_cftp_frame);
    const size_t work = cftp->examined / POINTS_PER_BYTE;
    return held > work ? held : work;
}

static bool check_load(sim_cftp *cftp, double horizon, sim_error *err)
{
    const size_t load = load_of(cftp);
    if (load < cftp->reported + REPORT_BYTES)
        return true;
    cftp->reported = load;
    sim_progress(err, "coupling from %.0f lifetimes ago, at %.0f%% of the limit", horizon,
                 100 * (double)load / cftp->dominating.plan->memory);
    return sim_dominating_check_memory(&cftp->dominating, load, err);
}

/* Tries to settle `root` from the points born within the horizon. The search is depth first, on a
 * stack of our own, as lines of ancestors can be very long. The product of e(d) over a point's kept
 * ancestors lies between kept * unknown * rest and kept, so the point is settled once its mark is
 * outside that range. */
static bool search(sim_cftp *cftp, sim_dominating_ref root, uint16_t round, double horizon,
                   size_t dim, sim_error *err)
{
    bool ok = push_frame(cftp, root, dim, err);
    while (ok && cftp->frames.size > 0) {
        sim_cftp_frame *frame = &cftp->frames.at[cftp->frames.size - 1];
        sim_dominating_point *point = point_of(frame->point, dim);
        const sim_ancestor *next = cftp->ancestors.size > frame->first
                                       ? &cftp->ancestors.at[cftp->ancestors.size - 1]
                                       : NULL;
        const double rest = next ? next->rest : 1;
        if (point->mark >= frame->kept)
            point->status = SIM_REJECTED;
        else if (point->mark < frame->kept * frame->unknown * rest)
            point->status = SIM_KEPT;
        if (point->status != SIM_UNSETTLED || !next ||
            (point->mark < frame->kept * rest && point->mark >= frame->kept * frame->unknown)) {
            point->rounds = round;
            cftp->ancestors.size = frame->first;
            cftp->frames.size--;
            continue;
        }
        const sim_dominating_point *ancestor = point_of(next->point, dim);
        if (ancestor->status == SIM_UNSETTLED && ancestor->rounds < round &&
            ancestor->birth < horizon) {
            ok = push_frame(cftp, next->point, dim, err) && check_load(cftp, horizon, err);
            continue;
        }
        frame->kept *= ancestor->status == SIM_KEPT ? next->factor : 1;
        frame->unknown *= ancestor->status == SIM_UNSETTLED ? next->factor : 1;
        cftp->ancestors.size--;
    }
    return ok;
}

static bool settle_in(sim_cftp *cftp, sim_dominating_ref point, size_t dim, sim_error *err)
{
    double horizon = cftp->horizon;
    cftp->examined = 0;
    for (uint16_t round = 1; point_of(point, dim)->status == SIM_UNSETTLED; round++) {
        if (point_of(point, dim)->rounds < round && !search(cftp, point, round, horizon, dim, err))
            return false;
        horizon *= HORIZON_GROWTH;
    }
    return true;
}

/* Each dimension is compiled apart, as a constant. */
__attribute__((flatten)) bool sim_cftp_settle(sim_cftp *cftp, sim_dominating_ref point,
                                              sim_error *err)
{
    return cftp->dominating.plan->dim == 2 ? settle_in(cftp, point, 2, err)
                                           : settle_in(cftp, point, 3, err);
}

void sim_cftp_free(sim_cftp *cftp)
{
    sim_dominating_free(&cftp->dominating);
    free(cftp->ancestors.at);
    free(cftp->frames.at);
}
