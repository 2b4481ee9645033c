#include "geom/index/boxtree.h"

enum { MOST_ITEMS = 1 << 30 };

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

/* Partitions the entries about the one of rank `middle` on an axis. This is Hoare's quickselect,
 * with pivots chosen by a hash so that no order of input is slow. */
static void select_median(entry *entries, size_t count, ptrdiff_t middle, int axis)
{
    ptrdiff_t first = 0, last = (ptrdiff_t)count - 1;
    for (uint64_t round = count; first < last; round++) {
        const uint64_t offset = (sim_mix(round) >> 32) * (uint64_t)(last - first + 1) >> 32;
        const double pivot = entries[first + (ptrdiff_t)offset].centre[axis];
        ptrdiff_t i = first, j = last;
        while (i <= j) {
            while (entries[i].centre[axis] < pivot)
                i++;
            while (entries[j].centre[axis] > pivot)
                j--;
            if (i <= j) {
                const entry held = entries[i];
                entries[i++] = entries[j];
                entries[j--] = held;
            }
        }
        first = j < middle ? i : first;
        last = middle < i ? j : last;
    }
}

static void build(sim_boxtree *tree, const sim_bounds *boxes, entry *entries, size_t count)
{
    sim_boxtree_node *node = &tree->nodes[tree->size++];
    if (count == 1) {
        *node = (sim_boxtree_node){boxes[entries->item], (uint32_t)tree->size, entries->item};
        return;
    }
    const size_t first = count / 2;
    if (count > 2)
        select_median(entries, count, (ptrdiff_t)first, longer_axis(entries, count));
    build(tree, boxes, entries, first);
    build(tree, boxes, entries + first, count - first);
    node->box = sim_bounds_unite(&node[1].box, &node[2 * first].box);
    node->end = (uint32_t)tree->size;
}

bool sim_boxtree_init(sim_boxtree *tree, const sim_bounds *boxes, size_t count, sim_error *err)
{
    *tree = (sim_boxtree){0};
    if (count == 0)
        return true;
    if (count > MOST_ITEMS)
        return sim_fail(err, "there are more than %d edges or tiles", MOST_ITEMS);
    entry *entries = SIM_NEW(entry, count, err);
    tree->nodes = entries ? SIM_NEW(sim_boxtree_node, 2 * count - 1, err) : NULL;
    if (tree->nodes) {
        for (size_t i = 0; i < count; i++)
            entries[i] = (entry){{boxes[i].lo[0] + boxes[i].hi[0], boxes[i].lo[1] + boxes[i].hi[1]},
                                 (uint32_t)i};
        build(tree, boxes, entries, count);
    }
    free(entries);
    return tree->nodes != NULL;
}
