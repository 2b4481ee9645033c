#include "stat/boundary.h"

static bool list_edges(sim_boundary *boundary, const sim_shape *shape, sim_error *err)
{
    if (!SIM_RESERVE(boundary->edges, shape->vertices.size, err))
        return false;
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        size_t first = boundary->edges.size;
        for (size_t i = 0; i < ring.size; i++) {
            const sim_point a = shape->vertices.at[ring.first + i];
            const sim_point b = shape->vertices.at[ring.first + (i + 1) % ring.size];
            const double length = hypot(b.x - a.x, b.y - a.y);
            if (length > 0)
                boundary->edges.at[boundary->edges.size++] =
                    (sim_boundary_edge){a, b, {(b.x - a.x) / length, (b.y - a.y) / length}, length};
        }
        for (; first < boundary->edges.size; first += SIM_RUN_EDGES) {
            const sim_edge_run run = {first,
                                      sim_min_size(first + SIM_RUN_EDGES, boundary->edges.size)};
            if (!SIM_PUSH(boundary->runs, run, err))
                return false;
        }
    }
    return true;
}

static bool lay_out_lanes(sim_boundary *boundary, sim_error *err)
{
    if (!(boundary->lanes = SIM_NEW(sim_edge_lanes, boundary->runs.size, err)))
        return false;
    for (size_t k = 0; k < boundary->runs.size; k++) {
        const sim_edge_run run = boundary->runs.at[k];
        const sim_boundary_edge *edges = boundary->edges.at + run.first;
        const size_t count = run.end - run.first;
        sim_edge_lanes *lanes = &boundary->lanes[k];
        for (size_t i = 0; i <= SIM_RUN_EDGES; i++) {
            const sim_point vertex = i < count ? edges[i].start : edges[count - 1].end;
            lanes->x[i] = vertex.x;
            lanes->y[i] = vertex.y;
        }
        for (size_t i = 0; i < count; i++) {
            lanes->direction[0][i] = edges[i].direction.x;
            lanes->direction[1][i] = edges[i].direction.y;
            lanes->length[i] = edges[i].length;
        }
    }
    return true;
}

static bool build_tree(sim_boundary *boundary, sim_error *err)
{
    sim_bounds *boxes = SIM_NEW(sim_bounds, boundary->runs.size, err);
    if (!boxes)
        return false;
    for (size_t k = 0; k < boundary->runs.size; k++)
        for (size_t first = boundary->runs.at[k].first, i = first; i < boundary->runs.at[k].end;
             i++) {
            const sim_boundary_edge *edge = &boundary->edges.at[i];
            const sim_bounds box = sim_bounds_between(edge->start, edge->end);
            boxes[k] = i > first ? sim_bounds_unite(&boxes[k], &box) : box;
        }
    const bool ok = sim_boxtree_init(&boundary->tree, boxes, boundary->runs.size, err);
    free(boxes);
    return ok;
}

bool sim_boundary_init(sim_boundary *boundary, const sim_window *window, sim_error *err)
{
    *boundary = (sim_boundary){.window = window};
    sim_shape shape = {0};
    const bool ok = window->kind == SIM_DISC || window->dim > 2 ||
                    (sim_window_outline(window, &shape, err) && list_edges(boundary, &shape, err) &&
                     lay_out_lanes(boundary, err) && build_tree(boundary, err));
    sim_shape_free(&shape);
    return ok;
}

void sim_boundary_free(sim_boundary *boundary)
{
    free(boundary->edges.at);
    free(boundary->runs.at);
    free(boundary->lanes);
    free(boundary->tree.nodes);
}

/* An edge in coordinates whose origin is a given point and whose first axis is parallel to the
 * edge. Its ends are at (from, height) and (to, height). */
typedef struct {
    double from, to, height;
} local_edge;

static local_edge relative_to(const sim_boundary_edge *edge, sim_point point)
{
    const double x = edge->start.x - point.x, y = edge->start.y - point.y;
    const double from = x * edge->direction.x + y * edge->direction.y;
    return (local_edge){from, from + edge->length, x * edge->direction.y - y * edge->direction.x};
}

static double squared_to_edge(local_edge edge)
{
    return sim_square(sim_clamp(0, edge.from, edge.to)) + sim_square(edge.height);
}

/* The lesser of `best` and the squared distance from the point to the edges under a node. */
static double nearest(const sim_boundary *boundary, size_t node, sim_point point, double best)
{
    const sim_boxtree_node *nodes = boundary->tree.nodes;
    if (sim_boxtree_is_leaf(&boundary->tree, node)) {
        const sim_edge_run run = boundary->runs.at[nodes[node].item];
        for (size_t i = run.first; i < run.end; i++)
            best = sim_min(best, squared_to_edge(relative_to(&boundary->edges.at[i], point)));
        return best;
    }
    const size_t child[] = {node + 1, nodes[node + 1].end};
    const double gap[] = {sim_squared_to_bounds(&nodes[child[0]].box, point),
                          sim_squared_to_bounds(&nodes[child[1]].box, point)};
    const size_t first = gap[1] < gap[0];
    if (gap[first] < best)
        best = nearest(boundary, child[first], point, best);
    return gap[!first] < best ? nearest(boundary, child[!first], point, best) : best;
}

static double from_centre(const sim_window *disc, sim_point point)
{
    return hypot(point.x - disc->centre.x, point.y - disc->centre.y);
}

double sim_boundary_distance(const sim_boundary *boundary, sim_point point)
{
    const sim_window *window = boundary->window;
    if (window->kind == SIM_DISC)
        return sim_max(window->radius - from_centre(window, point), 0);
    if (window->kind != SIM_BOX)
        return sqrt(nearest(boundary, 0, point, INFINITY));
    return sim_max(sim_min(sim_min(point.x - window->lo[0], window->hi[0] - point.x),
                           sim_min(point.y - window->lo[1], window->hi[1] - point.y)),
                   0);
}

double sim_boundary_clearance(const sim_boundary *boundary, const double *point)
{
    const sim_window *window = boundary->window;
    double least = sim_boundary_distance(boundary, (sim_point){point[0], point[1]});
    for (size_t axis = 2; axis < window->dim; axis++)
        least =
            sim_min(least, sim_min(point[axis] - window->lo[axis], window->hi[axis] - point[axis]));
    return sim_max(least, 0);
}
