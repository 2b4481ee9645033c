#include "geom/index/boxtree.h"

#include "core/pool.h"
#include "geom/index/point_tree.h"

enum { MOST_ITEMS = 1 << 30, FEWEST_FOR_A_THREAD = 4096, SHORTEST_RUN = 4, LONGEST_RUN = 64 };

typedef struct {
    double centre[2];
    uint32_t item;
} entry;

static int longer_axis(const entry *entries, size_t count)
{
    sim_bounds spread = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < count; i++)
        for (int axis = 0; axis < 2; axis++) {
            spread.lo[axis] = sim_min(spread.lo[axis], entries[i].centre[axis]);
            spread.hi[axis] = sim_max(spread.hi[axis], entries[i].centre[axis]);
        }
    return spread.hi[1] - spread.lo[1] > spread.hi[0] - spread.lo[0];
}

static void swap(entry *a, entry *b)
{
    const entry held = *a;
    *a = *b;
    *b = held;
}

/* Makes the swaps of Hoare's partition from `*i` up and `*j` down, until the two are close. Listing
 * the misplaced entries of a run at each end first spares the processor its guesses. */
static void swap_by_runs(entry *entries, ptrdiff_t *i, ptrdiff_t *j, double pivot, int axis)
{
    for (ptrdiff_t run; (run = (*j - *i) / 2) >= SHORTEST_RUN;) {
        run = run < LONGEST_RUN ? run : LONGEST_RUN;
        ptrdiff_t high[LONGEST_RUN + 1], low[LONGEST_RUN + 1];
        size_t highs = 0, lows = 0;
        for (ptrdiff_t k = 0; k < run; k++) {
            high[highs] = *i + k;
            low[lows] = *j - k;
            highs += entries[*i + k].centre[axis] < pivot ? 0 : 1;
            lows += entries[*j - k].centre[axis] > pivot ? 0 : 1;
        }
        high[highs] = *i + run;
        low[lows] = *j - run;
        const size_t pairs = sim_min_size(highs, lows);
        for (size_t k = 0; k < pairs; k++)
            swap(&entries[high[k]], &entries[low[k]]);
        *i = high[pairs];
        *j = low[pairs];
    }
}

/* Partitions the entries about the one of rank `middle` on an axis. This is Hoare's quickselect,
 * with pivots chosen by a hash so that no order of input is slow. */
static void select_median(entry *entries, size_t count, ptrdiff_t middle, int axis)
{
    ptrdiff_t first = 0, last = (ptrdiff_t)count - 1;
    for (uint64_t round = count; first < last; round++) {
        const uint64_t offset = (sim_mix(round) >> 32) * (uint64_t)(last - first + 1) >> 32;
        const double pivot = entries[first + (ptrdiff_t)offset].centre[axis];
        ptrdiff_t i = first, j = last;
        swap_by_runs(entries, &i, &j, pivot, axis);
        while (i <= j) {
            while (entries[i].centre[axis] < pivot)
                i++;
            while (entries[j].centre[axis] > pivot)
                j--;
            if (i <= j)
                swap(&entries[i++], &entries[j--]);
        }
        first = j < middle ? i : first;
        last = middle < i ? j : last;
    }
}

typedef struct {
    sim_boxtree_node *nodes;
    const sim_bounds *boxes; /* by item, or NULL if each leaf is its entry's centre */
} builder;

/* Some entries, and the node that is to hold them. With its descendants, it takes 2 count - 1. */
typedef struct {
    entry *entries;
    size_t count, node, threads;
} branch;

typedef struct {
    sim_loop loop;
    const builder *builder;
    branch child[2];
} siblings;

static bool build_child(sim_loop *loop, size_t index, size_t thread, sim_error *err);

static bool build(const builder *self, const branch *at, sim_error *err)
{
    sim_boxtree_node *node = &self->nodes[at->node];
    node->end = (uint32_t)(at->node + 2 * at->count - 1);
    if (at->count == 1) {
        const sim_point centre = {at->entries->centre[0], at->entries->centre[1]};
        node->item = at->entries->item;
        node->box = self->boxes ? self->boxes[node->item] : sim_bounds_between(centre, centre);
        return true;
    }
    const size_t first = at->count / 2;
    if (at->count > 2)
        select_median(at->entries, at->count, (ptrdiff_t)first,
                      longer_axis(at->entries, at->count));
    siblings both = {
        {build_child},
        self,
        {{at->entries, first, at->node + 1, at->threads / 2},
         {at->entries + first, at->count - first, at->node + 2 * first, (at->threads + 1) / 2}}};
    const bool ok = at->threads > 1 && first >= FEWEST_FOR_A_THREAD
                        ? sim_loop_run(&both.loop, 2, 2, err)
                        : build(self, &both.child[0], err) && build(self, &both.child[1], err);
    node->box = sim_bounds_unite(&node[1].box, &node[2 * first].box);
    return ok;
}

static bool build_child(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread;
    const siblings *both = (const siblings *)loop;
    return build(both->builder, &both->child[index], err);
}

/* Allocates the nodes for `count` items, and as many entries, which the caller frees. */
static bool allocate(sim_boxtree *tree, size_t count, entry **entries, sim_error *err)
{
    *tree = (sim_boxtree){0};
    *entries = NULL;
    if (count == 0)
        return true;
    if (count > MOST_ITEMS)
        return sim_fail(err, "there are more than %d edges or tiles", MOST_ITEMS);
    *entries = SIM_NEW(entry, count, err);
    tree->nodes = *entries ? SIM_NEW(sim_boxtree_node, 2 * count - 1, err) : NULL;
    tree->size = tree->nodes ? 2 * count - 1 : 0;
    return tree->nodes != NULL;
}

bool sim_boxtree_init(sim_boxtree *tree, const sim_bounds *boxes, size_t count, sim_error *err)
{
    entry *entries;
    bool ok = allocate(tree, count, &entries, err);
    for (size_t i = 0; ok && i < count; i++)
        entries[i] = (entry){{boxes[i].lo[0] + boxes[i].hi[0], boxes[i].lo[1] + boxes[i].hi[1]},
                             (uint32_t)i};
    if (ok && count > 0)
        ok = build(&(builder){tree->nodes, boxes}, &(branch){entries, count, 0, 1}, err);
    free(entries);
    return ok;
}

bool sim_boxtree_init_points(sim_boxtree *tree, const double *x, const double *y,
                             const uint32_t *items, size_t count, size_t threads, sim_error *err)
{
    entry *entries;
    bool ok = allocate(tree, count, &entries, err);
    for (size_t i = 0; ok && i < count; i++)
        entries[i] = (entry){{x[items[i]], y[items[i]]}, items[i]};
    if (ok && count > 0)
        ok = build(&(builder){tree->nodes, NULL}, &(branch){entries, count, 0, threads}, err);
    free(entries);
    return ok;
}

bool sim_boxtree_meets(const sim_boxtree *tree, const sim_bounds *box)
{
    bool near;
    for (size_t i = 0; i < tree->size; i = sim_boxtree_next(tree, i, near))
        if ((near = sim_bounds_intersect(&tree->nodes[i].box, box)) && sim_boxtree_is_leaf(tree, i))
            return true;
    return false;
}
