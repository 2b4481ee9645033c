/* A node is cut across the middle of the longest side of its points' bounding box. */
#include "geom/index/nearest.h"

#include "geom/index/bounds.h"

enum { LEAF_POINTS = 16 };

typedef struct sim_kd_node {
    double lo[3], hi[3];
    size_t first; /* of a leaf's points, or of the two children */
    size_t count; /* of the points to search, or 0 if it has children */
} node;

static node enclose(const sim_kd_point *points, size_t first, size_t end)
{
    node box = {
        {INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}, first, end - first};
    for (size_t i = first; i < end; i++)
        for (int axis = 0; axis < 3; axis++) {
            box.lo[axis] = sim_min(box.lo[axis], points[i].at[axis]);
            box.hi[axis] = sim_max(box.hi[axis], points[i].at[axis]);
        }
    return box;
}

/* Moves the points that are at most `cut` to the front, without a branch. Returns where they end.
 */
static size_t partition(sim_kd_point *points, size_t first, size_t end, int axis, double cut)
{
    for (size_t i = first; i < end; i++) {
        const sim_kd_point point = points[i];
        const bool low = points[i].at[axis] <= cut;
        points[i] = points[first];
        points[first] = point;
        first += low;
    }
    return first;
}

static bool divide(sim_kd_tree *tree, size_t index, sim_error *err)
{
    const node box = tree->nodes.at[index];
    if (box.count <= LEAF_POINTS)
        return true;
    int axis = 0;
    for (int other = 1; other < 3; other++)
        axis = box.hi[other] - box.lo[other] > box.hi[axis] - box.lo[axis] ? other : axis;
    const double middle = box.lo[axis] / 2 + box.hi[axis] / 2;
    const size_t end = box.first + box.count, children = tree->nodes.size;
    const size_t split =
        partition(tree->points, box.first, end, axis,
                  middle < box.hi[axis] ? sim_max(middle, box.lo[axis]) : box.lo[axis]);
    /* Of points that all coincide, two are enough: a search leaves out one at the most. */
    tree->nodes.at[index].count = split == end ? 2 : 0;
    if (split == end)
        return true;
    tree->nodes.at[index].first = children;
    return SIM_PUSH(tree->nodes, enclose(tree->points, box.first, split), err) &&
           SIM_PUSH(tree->nodes, enclose(tree->points, split, end), err) &&
           divide(tree, children, err) && divide(tree, children + 1, err);
}

bool sim_kd_tree_init(sim_kd_tree *tree, sim_rows rows, size_t dim, sim_error *err)
{
    *tree = (sim_kd_tree){SIM_NEW(sim_kd_point, rows.count, err)};
    if (!tree->points)
        return false;
    for (size_t i = 0; i < rows.count; i++) {
        for (size_t axis = 0; axis < dim; axis++)
            tree->points[i].at[axis] = sim_rows_column(rows, axis)[i];
        tree->points[i].row = i;
    }
    return rows.count == 0 || (SIM_PUSH(tree->nodes, enclose(tree->points, 0, rows.count), err) &&
                               divide(tree, 0, err));
}

void sim_kd_tree_free(sim_kd_tree *tree)
{
    free(tree->points);
    free(tree->nodes.at);
    *tree = (sim_kd_tree){0};
}

/* The lesser of `best` and the squared distance to the nearest point under a node. */
static double search(const sim_kd_tree *tree, const node *top, const sim_kd_point *place,
                     double best)
{
    if (top->count > 0) {
        for (const sim_kd_point *p = tree->points + top->first, *end = p + top->count; p < end;
             p++) {
            const double squared = sim_square(p->at[0] - place->at[0]) +
                                   sim_square(p->at[1] - place->at[1]) +
                                   sim_square(p->at[2] - place->at[2]);
            best = p->row == place->row ? best : sim_min(best, squared);
        }
        return best;
    }
    const node *child = &tree->nodes.at[top->first];
    const double away[] = {sim_squared_to_box(child[0].lo, child[0].hi, 3, place->at),
                           sim_squared_to_box(child[1].lo, child[1].hi, 3, place->at)};
    const bool nearer = away[1] < away[0];
    if (away[nearer] < best)
        best = search(tree, &child[nearer], place, best);
    return away[!nearer] < best ? search(tree, &child[!nearer], place, best) : best;
}

double sim_kd_tree_nearest(const sim_kd_tree *tree, const sim_kd_point *place, double reach)
{
    const double limit = sim_square(reach) * (1 + 0x1p-48) + 0x1p-1000;
    const double best = tree->nodes.size > 0 ? search(tree, tree->nodes.at, place, limit) : limit;
    return best < limit ? sqrt(best) : INFINITY;
}

bool sim_nearest_distances(sim_rows rows, size_t dim, double *distance, sim_error *err)
{
    sim_kd_tree tree;
    const bool ok = sim_kd_tree_init(&tree, rows, dim, err);
    for (size_t i = 0; ok && i < rows.count; i++)
        distance[tree.points[i].row] = sim_kd_tree_nearest(&tree, &tree.points[i], INFINITY);
    sim_kd_tree_free(&tree);
    return ok;
}
