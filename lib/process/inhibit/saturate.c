/* Sequential inhibition to the very end, with the exact law (after Zhang and Torquato 2013).
 *
 * Let proposals fall on the window as a Poisson process in time. One that falls within r of a point
 * changes nothing, so proposals need only be drawn in gaps that cover all the rest of the window.
 * Time passes in rounds, each longer than the last. In a round, threads sweep through the gaps, and
 * list the proposals that are clear of the points so far. These then arrive in random order. The
 * window is saturated when no gap is left. */
#include "core/pool.h"
#include "process/inhibit/sweep.h"

#include <float.h>

enum {
    PAGE_BYTES = 1 << 16,
    MOST_RESERVED = 1 << 22, /* points */
    REBUILD_RATIO = 16,      /* the grid is rebuilt after more than one new point to this many */
};

/* The gaps may take this much memory, and so much more for each point. */
#define BYTES_ALLOWED 5e8
#define BYTES_A_POINT 1e3
/* So many proposals may find room where the density is zero, and so many more for each point. */
#define FUTILE_ALLOWED 2e6
#define FUTILE_A_POINT 100

/* Gaps wait in pages, each a task. A page is freed once it is swept, and its memory serves the gaps
 * that are kept. */
typedef struct page {
    struct page *next;
    size_t count;
    char gaps[PAGE_BYTES];
} page;

typedef struct {
    page *first, *last;
    size_t count;
    double max_weight;
} gap_queue;

typedef struct {
    sim_sweep sweep;
    page *page;
    sim_key key;
    char apart[64]; /* keeps threads off each other's cache lines */
} task;

typedef struct {
    sim_pipeline pipeline;
    sim_packing *packing;
    size_t dim;
    sim_round round;
    sim_key key;
    uint64_t claimed;     /* tasks, in all the rounds */
    task *tasks;          /* by slot */
    gap_queue gaps, kept; /* those that this round has yet to sweep, and those left for the next */
    double futile;
    SIM_VECTOR(double) proposals;
} saturation;

static void free_pages(page *first)
{
    for (page *next; first; first = next) {
        next = first->next;
        free(first);
    }
}

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    (void)err;
    saturation *self = (saturation *)pipeline;
    task *own = &self->tasks[slot];
    own->sweep.round = &self->round;
    own->key = sim_key_with(self->key, self->claimed++);
    own->page = self->gaps.first;
    self->gaps.first = own->page->next;
    return self->gaps.first ? SIM_CLAIM_MORE : SIM_CLAIM_LAST;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    task *own = &((saturation *)pipeline)->tasks[slot];
    return sim_sweep_gaps(&own->sweep, own->page->gaps, own->page->count, own->key, err);
}

/* Queues `count` gaps for the next round. */
static bool keep(saturation *self, const char *gaps, size_t count, double max_weight,
                 sim_error *err)
{
    gap_queue *kept = &self->kept;
    const size_t size = sim_gap_size(self->dim), capacity = PAGE_BYTES / size;
    kept->count += count;
    kept->max_weight = sim_max(kept->max_weight, max_weight);
    for (size_t taken; count > 0; count -= taken, gaps += taken * size) {
        if (!kept->last || kept->last->count == capacity) {
            page *added = malloc(sizeof *added);
            if (!added)
                return sim_out_of_memory(err);
            added->next = NULL;
            added->count = 0;
            *(kept->last ? &kept->last->next : &kept->first) = added;
            kept->last = added;
        }
        taken = sim_min_size(count, capacity - kept->last->count);
        memcpy(kept->last->gaps + kept->last->count * size, gaps, taken * size);
        kept->last->count += taken;
    }
    return true;
}

static bool check_futility(saturation *self, const sim_sweep *sweep, sim_error *err)
{
    self->futile += sweep->futile;
    return self->futile <= FUTILE_ALLOWED + FUTILE_A_POINT * (double)self->packing->points->rows ||
           sim_fail(err,
                    "f seems to be zero near (%.6g, %.6g), where there is room, but that cannot "
                    "be proved; write f as a condition such as x > 0, or use `giveup` instead "
                    "of `saturate`",
                    sweep->futile_place[0], sweep->futile_place[1]);
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    saturation *self = (saturation *)pipeline;
    const sim_sweep *sweep = &self->tasks[slot].sweep;
    const size_t size = sweep->proposals.size, gap_size = sim_gap_size(self->dim);
    free(self->tasks[slot].page);
    self->tasks[slot].page = NULL;
    if (!check_futility(self, sweep, err) ||
        !sim_round_check_memory(&self->round, self->kept.count * gap_size + sweep->kept.size,
                                err) ||
        !keep(self, sweep->kept.at, sweep->kept.size / gap_size, sweep->max_weight, err) ||
        !SIM_RESERVE(self->proposals, self->proposals.size + size, err))
        return false;
    if (size > 0)
        memcpy(self->proposals.at + self->proposals.size, sweep->proposals.at,
               size * sizeof(double));
    self->proposals.size += size;
    return true;
}

static bool sweep(saturation *self, size_t threads, sim_error *err)
{
    self->gaps = self->kept;
    self->kept = (gap_queue){0};
    self->proposals.size = 0;
    self->round.max_weight = self->gaps.max_weight;
    self->round.bytes_allowed = BYTES_ALLOWED + BYTES_A_POINT * (double)self->packing->points->rows;
    return sim_pipeline_run(&self->pipeline, threads, err);
}

static void shuffle_points(sim_rng *rng, double *points, size_t count, size_t dim)
{
    for (; count > 1; count--) {
        double *last = points + dim * (count - 1);
        double *chosen = points + dim * sim_uniform_below(rng, count);
        for (size_t axis = 0; axis < dim; axis++) {
            const double held = chosen[axis];
            chosen[axis] = last[axis];
            last[axis] = held;
        }
    }
}

/* Adds the points from `first` on to the packing's grid. If they are many it is laid out afresh,
 * which speeds the next sweep. */
static bool index_points(sim_packing *packing, size_t first, sim_error *err)
{
    const sim_block *points = packing->points;
    if ((points->rows - first) * REBUILD_RATIO > points->rows)
        return sim_grid_load(&packing->grid, sim_rows_from(points, 0), err);
    double point[SIM_MAX_DIM];
    for (size_t row = first; row < points->rows; row++) {
        for (size_t axis = 0; axis < packing->grid.dim; axis++)
            point[axis] = points->column[axis][row];
        if (!sim_grid_insert(&packing->grid, (uint32_t)row, point, err))
            return false;
    }
    return true;
}

/* Offers a round's proposals in random order. They can only clash with each other, so they have a
 * grid of their own, which is small enough for the cache. */
static bool offer_proposals(saturation *self, sim_error *err)
{
    sim_packing *packing = self->packing, fresh = *packing;
    const size_t count = self->proposals.size / self->dim, before = packing->points->rows;
    if (count == 0)
        return true;
    shuffle_points(&packing->rng, self->proposals.at, count, self->dim);
    const bool ok = sim_packing_init_grid(&fresh, (double)count, err) &&
                    sim_packing_offer(&fresh, self->proposals.at, count, err);
    sim_grid_free(&fresh.grid);
    return ok && index_points(packing, before, err);
}

static bool cover_window(saturation *self, const sim_window *window, sim_error *err)
{
    sim_gap gap = {.height = 1};
    for (size_t axis = 0; axis < self->dim; axis++)
        self->round.resolution[axis] =
            4 * DBL_EPSILON * sim_max(fabs(window->lo[axis]), fabs(window->hi[axis]));
    for (size_t axis = 2; axis < self->dim; axis++) {
        gap.range[axis - 2][0] = window->lo[axis];
        gap.range[axis - 2][1] = window->hi[axis];
    }
    for (size_t i = 0; i < window->pieces.size; i++) {
        gap.base = window->pieces.at[i];
        const double weight = sim_gap_weight(&gap, self->dim);
        if (weight > 0 && !keep(self, (const char *)&gap, 1, weight, err))
            return false;
    }
    return true;
}

/* Memory costs nothing until it is touched, while growing it by steps touches twice as much. */
static bool reserve(saturation *self, sim_error *err)
{
    sim_packing *packing = self->packing;
    const size_t count = (size_t)sim_min(1.25 * packing->expected, MOST_RESERVED);
    return SIM_RESERVE(self->proposals, count * self->dim, err) &&
           sim_block_reserve(packing->points, count, err) &&
           sim_grid_reserve(&packing->grid, count, err);
}

bool sim_packing_saturate(sim_packing *packing, sim_key key, size_t threads, sim_error *err)
{
    const size_t slots = threads * SIM_SLOTS_PER_THREAD;
    saturation self = {{claim, work, deliver},
                       packing,
                       packing->grid.dim,
                       {packing},
                       key,
                       .tasks = SIM_NEW(task, slots, err)};
    bool ok =
        self.tasks && reserve(&self, err) && cover_window(&self, packing->majorant->window, err);
    while (ok && self.kept.count > 0 && !sim_packing_done(packing)) {
        ok = sweep(&self, threads, err) && offer_proposals(&self, err);
        sim_progress(err, "%zu points placed, %zu gaps left", packing->points->rows,
                     self.kept.count);
    }
    for (size_t slot = 0; self.tasks && slot < slots; slot++) {
        sim_sweep_free(&self.tasks[slot].sweep);
        free(self.tasks[slot].page);
    }
    free(self.tasks);
    free_pages(self.gaps.first);
    free_pages(self.kept.first);
    free(self.proposals.at);
    return ok;
}
