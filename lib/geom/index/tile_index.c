#include "geom/index/tile_index.h"

#include "geom/polygon/sweep.h"

#include <float.h>

enum { FEW_VERTICES = 48 };

/* Gives a tile with many vertices a search structure of its own, if it is valid. */
static bool index_edges(sim_tile_index *self, size_t tile, sim_error *err)
{
    if (self->tiles[tile].vertices.size <= FEW_VERTICES)
        return true;
    sim_sweep_status *status = SIM_NEW(sim_sweep_status, 1, err);
    if (!status)
        return false;
    sim_trapezoids unused = {0};
    sim_shape_state state;
    const bool ok = sim_sweep(&self->tiles[tile], status, &unused, &state, err);
    free(unused.at);
    if (ok && state != SIM_SHAPE_INVALID) {
        self->status[tile] = status;
    } else {
        sim_sweep_status_free(status);
        free(status);
    }
    return ok;
}

bool sim_tile_index_init(sim_tile_index *index, const sim_shape *tiles, size_t count,
                         sim_error *err)
{
    *index = (sim_tile_index){tiles, count, .status = SIM_NEW(sim_sweep_status *, count + 1, err)};
    sim_bounds *boxes = SIM_NEW(sim_bounds, count + 1, err);
    bool ok = boxes && index->status;
    double farthest = 0;
    for (size_t i = 0; ok && i < count; i++) {
        if (tiles[i].vertices.size > 0)
            sim_shape_bounds(&tiles[i], boxes[i].lo, boxes[i].hi);
        for (int axis = 0; axis < 2; axis++)
            farthest = sim_max(farthest, sim_max(-boxes[i].lo[axis], boxes[i].hi[axis]));
        ok = index_edges(index, i, err);
    }
    index->slack = 16 * DBL_EPSILON * farthest;
    ok = ok && sim_boxtree_init(&index->tree, boxes, count, err);
    free(boxes);
    return ok;
}

void sim_tile_index_free(sim_tile_index *index)
{
    for (size_t i = 0; index->status && i < index->count; i++) {
        if (index->status[i])
            sim_sweep_status_free(index->status[i]);
        free(index->status[i]);
    }
    free(index->status);
    free(index->tree.nodes);
    *index = (sim_tile_index){0};
}

/* Counts the edges that cross the ray to the right of the point. */
bool sim_shape_contains(const sim_shape *shape, sim_point p, double slack)
{
    const sim_bounds spot = sim_bounds_grow(sim_bounds_between(p, p), slack);
    bool inside = false;
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[r].first;
        for (size_t i = 0, count = shape->rings.at[r].size, j = count - 1; i < count; j = i++) {
            const double dx = v[i].x - v[j].x, dy = v[i].y - v[j].y;
            const double cross = dx * (p.y - v[j].y) - dy * (p.x - v[j].x);
            if (fabs(cross) <= slack * (fabs(dx) + fabs(dy))) {
                const sim_bounds edge = sim_bounds_between(v[i], v[j]);
                if (sim_bounds_intersect(&edge, &spot))
                    return true;
            }
            inside ^= ((v[i].y > p.y) != (v[j].y > p.y)) & ((cross > 0) == (dy > 0));
        }
    }
    return inside;
}

static bool tile_contains(const sim_tile_index *self, size_t tile, sim_point p)
{
    return self->status[tile] ? sim_sweep_status_contains(self->status[tile], p, self->slack)
                              : sim_shape_contains(&self->tiles[tile], p, self->slack);
}

size_t sim_tile_at(const sim_tile_index *index, double x, double y)
{
    const sim_boxtree *tree = &index->tree;
    const sim_point p = {x, y};
    const sim_bounds spot = sim_bounds_grow(sim_bounds_between(p, p), index->slack);
    size_t first = SIZE_MAX;
    bool near;
    for (size_t i = 0; i < tree->size; i = sim_boxtree_next(tree, i, near)) {
        const sim_boxtree_node *node = &tree->nodes[i];
        near = sim_bounds_intersect(&node->box, &spot);
        if (near && sim_boxtree_is_leaf(tree, i) && node->item < first &&
            tile_contains(index, node->item, p))
            first = node->item;
    }
    return first;
}
