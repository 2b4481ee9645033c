/* A balanced tree of bounding boxes, which finds the items near a place in logarithmic time however
 * unevenly they are spread. Nodes lie in preorder, so a search needs no stack:
 *
 *     for (size_t i = 0; i < tree.size; i = sim_boxtree_next(&tree, i, near))
 *         if ((near = test(&tree.nodes[i].box)) && sim_boxtree_is_leaf(&tree, i))
 *             use(tree.nodes[i].item);
 */
#ifndef SIM_GEOM_INDEX_BOXTREE_H
#define SIM_GEOM_INDEX_BOXTREE_H

#include "geom/index/bounds.h"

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

/* Builds the tree by median splits. Items are numbered from 0 in the order of their boxes. */
bool sim_boxtree_init(sim_boxtree *tree, const sim_bounds *boxes, size_t count, sim_error *err);

/* Whether the box of any item meets this one. */
bool sim_boxtree_meets(const sim_boxtree *tree, const sim_bounds *box);

static inline bool sim_boxtree_is_leaf(const sim_boxtree *tree, size_t node)
{
    return tree->nodes[node].end == node + 1;
}

/* The next node of a search: the one after `node` in preorder if `enter`, and otherwise the first
 * that is not its descendant. */
static inline size_t sim_boxtree_next(const sim_boxtree *tree, size_t node, bool enter)
{
    return enter ? node + 1 : tree->nodes[node].end;
}

#endif
