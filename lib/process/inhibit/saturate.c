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
    sim_gap_sweep sweep;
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
    sim_block proposals;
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

static bool check_futility(saturation *self, const sim_gap_sweep *sweep, sim_error *err)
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
    const sim_gap_sweep *sweep = &self->tasks[slot].sweep;
    const size_t count = sweep->proposals.size / self->dim, gap_size = sim_gap_size(self->dim);
    free(self->tasks[slot].page);
    self->tasks[slot].page = NULL;
    if (!check_futility(self, sweep, err) ||
        !sim_round_check_memory(&self->round, self->kept.count * gap_size + sweep->kept.size,
                                err) ||
        !keep(self, sweep->kept.at, sweep->kept.size / gap_size, sweep->max_weight, err) ||
        !sim_block_reserve(&self->proposals, count, err))
        return false;
    for (size_t axis = 0; axis < self->dim; axis++)
        for (size_t i = 0; i < count; i++)
            self->proposals.column[axis][self->proposals.rows + i] =
                sweep->proposals.at[i * self->dim + axis];
    self->proposals.rows += count;
    return true;
}

static bool sweep(saturation *self, size_t threads, sim_error *err)
{
    self->gaps = self->kept;
    self->kept = (gap_queue){0};
    self->proposals.rows = 0;
    self->round.max_weight = self->gaps.max_weight;
    self->round.bytes_allowed = BYTES_ALLOWED + BYTES_A_POINT * (double)self->packing->points->rows;
    return sim_pipeline_run(&self->pipeline, threads, err);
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

/* A round lasts in inverse proportion to the greatest weight. A mask may have far more pieces than
 * there will be points, and to give each its fill of proposals would waste time and memory. So that
 * weight is taken as large enough to leave the first round a few proposals for each point. */
static double least_max_weight(const sim_packing *packing)
{
    enum { POINTS_A_PIECE = 8, FEW_PIECES = 1000 };
    return packing->majorant->window->area /
           sim_max(packing->expected / POINTS_A_PIECE, FEW_PIECES);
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
    self->kept.max_weight = sim_max(self->kept.max_weight, least_max_weight(self->packing));
    return true;
}

/* Memory costs nothing until it is touched, while growing it by steps touches twice as much. */
static bool reserve(saturation *self, sim_error *err)
{
    sim_packing *packing = self->packing;
    const size_t count = (size_t)sim_min(1.25 * packing->expected, MOST_RESERVED);
    return sim_block_reset(&self->proposals, self->dim, err) &&
           sim_block_reserve(&self->proposals, count, err) &&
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
        const size_t before = packing->points->rows;
        ok = sweep(&self, threads, err) &&
             sim_packing_admit(packing, sim_rows_from(&self.proposals, 0), err) &&
             index_points(packing, before, err);
        sim_progress(err, "%zu points placed, %zu gaps left", packing->points->rows,
                     self.kept.count);
    }
    for (size_t slot = 0; self.tasks && slot < slots; slot++) {
        sim_gap_sweep_free(&self.tasks[slot].sweep);
        free(self.tasks[slot].page);
    }
    free(self.tasks);
    free_pages(self.gaps.first);
    free_pages(self.kept.first);
    sim_block_free(&self.proposals);
    return ok;
}
