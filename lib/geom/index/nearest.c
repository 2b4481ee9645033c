/* A point's search starts at its own leaf of a tree of boxes, and climbs. The siblings on the way
 * hold all the other points, roughly the nearest first, so most are dismissed at a glance. */
#include "geom/index/nearest.h"

#include "geom/index/boxtree.h"

enum { MOST_DEPTH = 64 };

/* The lesser of `best` and the squared distance from the point to the nearest one under a node.
 * `squared` is the squared distance to the node's box, and must be less than `best`. */
static double search(const sim_boxtree *tree, size_t node, sim_point point, double squared,
                     double best)
{
    if (sim_boxtree_is_leaf(tree, node))
        return squared;
    const size_t child[] = {node + 1, tree->nodes[node + 1].end};
    const double away[] = {sim_squared_to_bounds(&tree->nodes[child[0]].box, point),
                           sim_squared_to_bounds(&tree->nodes[child[1]].box, point)};
    const bool nearer = away[1] < away[0];
    if (away[nearer] < best)
        best = search(tree, child[nearer], point, away[nearer], best);
    return away[!nearer] < best ? search(tree, child[!nearer], point, away[!nearer], best) : best;
}

/* Finds the nearest-neighbour distance of each point under a node. `siblings` holds the sibling of
 * each of the `depth` nodes on the path from the root. */
static void descend(const sim_boxtree *tree, size_t node, size_t *siblings, size_t depth,
                    double *distance)
{
    if (!sim_boxtree_is_leaf(tree, node)) {
        const size_t left = node + 1, right = tree->nodes[left].end;
        siblings[depth] = right;
        descend(tree, left, siblings, depth + 1, distance);
        siblings[depth] = left;
        descend(tree, right, siblings, depth + 1, distance);
        return;
    }
    const sim_point point = {tree->nodes[node].box.lo[0], tree->nodes[node].box.lo[1]};
    double best = INFINITY;
    while (depth-- > 0) {
        const double squared = sim_squared_to_bounds(&tree->nodes[siblings[depth]].box, point);
        if (squared < best)
            best = search(tree, siblings[depth], point, squared, best);
    }
    distance[tree->nodes[node].item] = sqrt(best);
}

bool sim_nearest_distances(sim_rows rows, double *distance, sim_error *err)
{
    sim_bounds *boxes = SIM_NEW(sim_bounds, rows.count, err);
    if (!boxes)
        return false;
    const double *x = sim_rows_column(rows, 0), *y = sim_rows_column(rows, 1);
    for (size_t i = 0; i < rows.count; i++)
        boxes[i] = (sim_bounds){{x[i], y[i]}, {x[i], y[i]}};
    sim_boxtree tree;
    const bool ok = sim_boxtree_init(&tree, boxes, rows.count, err);
    free(boxes);
    size_t siblings[MOST_DEPTH];
    if (ok && rows.count > 0)
        descend(&tree, 0, siblings, 0, distance);
    free(tree.nodes);
    return ok;
}
