/* A balanced tree of bounding boxes, which finds the items near a place in logarithmic time however
 * unevenly they are spread. Nodes lie in preorder, so a search needs no stack:
 *
 *     for (size_t i = 0; i < tree.size; i = sim_boxtree_next(&tree, i, near))
 *         if ((near = test(&tree.nodes[i].box)) && sim_boxtree_is_leaf(&tree, i))
 *             use(tree.nodes[i].item);
 */
#ifndef SIM_GEOM_INDEX_BOXTREE_H
#define SIM_GEOM_INDEX_BOXTREE_H

#include "core/numeric.h"
#include "geom/polygon/shape.h"

typedef struct {
    double lo[2], hi[2];
} sim_bounds;

typedef struct {
    sim_bounds box;
    uint32_t end;  /* the node after its descendants */
    uint32_t item; /* of a leaf */
} sim_boxtree_node;

/* It starts as {0}, and free(tree.nodes) ends it. */
typedef struct {
    sim_boxtree_node *nodes;
    size_t size;
} sim_boxtree;

/* Items are numbered from 0 in the order of their boxes. */
bool sim_boxtree_init(sim_boxtree *tree, const sim_bounds *boxes, size_t count, sim_error *err);

static inline bool sim_boxtree_is_leaf(const sim_boxtree *tree, size_t node)
{
    return tree->nodes[node].end == node + 1;
}

static inline size_t sim_boxtree_next(const sim_boxtree *tree, size_t node, bool enter)
{
    return enter ? node + 1 : tree->nodes[node].end;
}

static inline sim_bounds sim_bounds_between(sim_point a, sim_point b)
{
    return (sim_bounds){{sim_min(a.x, b.x), sim_min(a.y, b.y)},
                        {sim_max(a.x, b.x), sim_max(a.y, b.y)}};
}

static inline sim_bounds sim_bounds_unite(const sim_bounds *a, const sim_bounds *b)
{
    return (sim_bounds){{sim_min(a->lo[0], b->lo[0]), sim_min(a->lo[1], b->lo[1])},
                        {sim_max(a->hi[0], b->hi[0]), sim_max(a->hi[1], b->hi[1])}};
}

static inline sim_bounds sim_bounds_grow(sim_bounds box, double margin)
{
    return (sim_bounds){{box.lo[0] - margin, box.lo[1] - margin},
                        {box.hi[0] + margin, box.hi[1] + margin}};
}

/* Boxes that touch meet. */
static inline bool sim_bounds_meet(const sim_bounds *a, const sim_bounds *b)
{
    return (a->lo[0] <= b->hi[0]) & (b->lo[0] <= a->hi[0]) & (a->lo[1] <= b->hi[1]) &
           (b->lo[1] <= a->hi[1]);
}

static inline bool sim_bounds_cover(const sim_bounds *outer, const sim_bounds *inner)
{
    return (outer->lo[0] <= inner->lo[0]) & (outer->hi[0] >= inner->hi[0]) &
           (outer->lo[1] <= inner->lo[1]) & (outer->hi[1] >= inner->hi[1]);
}

#endif
