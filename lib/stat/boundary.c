#include "stat/boundary.h"

enum { RUN_EDGES = 8 };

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
        for (; first < boundary->edges.size; first += RUN_EDGES) {
            const sim_edge_run run = {first, sim_min_size(first + RUN_EDGES, boundary->edges.size)};
            if (!SIM_PUSH(boundary->runs, run, err))
                return false;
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
    const bool ok = window->kind == SIM_DISC ||
                    (sim_window_outline(window, &shape, err) && list_edges(boundary, &shape, err) &&
                     build_tree(boundary, err));
    sim_shape_free(&shape);
    return ok;
}

void sim_boundary_free(sim_boundary *boundary)
{
    free(boundary->edges.at);
    free(boundary->runs.at);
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
        const sim_edge_run run = sim_boundary_leaf(boundary, node);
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

/* The angle of a circle that lies in a polygon is the sum of the signed angles that the edges
 * subtend at its centre, counting only their parts outside the circle. So we start from the whole
 * angle, and take off the parts inside. The circles are put in bands by radius, and an edge visits
 * only the bands that cross it: all those beyond lose the same. */
struct sim_circle_band {
    uint32_t first;  /* the position of the band's first circle, in the order of bands */
    uint32_t circle; /* the circle whose position in that order is this entry's index */
    double loss;     /* the angle to take off the circles of this band and all after it */
};

typedef struct {
    const sim_boundary *boundary;
    sim_point centre;
    const double *radius;
    double *angle;
    size_t count; /* of circles, and of bands */
    struct sim_circle_band *bands;
    double reach, density;
} circles;

static size_t band_of(const circles *self, double radius)
{
    return sim_bin(radius * self->density, self->count);
}

static void sort_into_bands(circles *self)
{
    struct sim_circle_band *bands = self->bands;
    memset(bands, 0, (self->count + 1) * sizeof *bands);
    for (size_t i = 0; i < self->count; i++)
        bands[band_of(self, self->radius[i])].first++;
    for (size_t band = 1; band <= self->count; band++)
        bands[band].first += bands[band - 1].first;
    for (uint32_t i = 0; i < self->count; i++)
        bands[--bands[band_of(self, self->radius[i])].first].circle = i;
}

/* Takes off each circle the signed angle subtended by the part of the edge that is inside it. */
static void cut_by_edge(circles *self, local_edge edge)
{
    const double least = squared_to_edge(edge), height = fabs(edge.height);
    if (least >= sim_square(self->reach) || height == 0)
        return;
    const double most = sim_square(sim_max(-edge.from, edge.to)) + sim_square(height);
    const double from = atan(edge.from / height), to = atan(edge.to / height);
    const double sign = copysign(1, edge.height);
    struct sim_circle_band *beyond = &self->bands[band_of(self, sqrt(most)) + 1];
    for (size_t k = self->bands[band_of(self, sqrt(least))].first; k < beyond->first; k++) {
        const size_t i = self->bands[k].circle;
        const double half = sim_arc_cosine(height / self->radius[i]);
        self->angle[i] -= sign * sim_max(sim_min(to, half) - sim_max(from, -half), 0);
    }
    beyond->loss += sign * (to - from);
}

static void cut_by_near_edges(circles *self)
{
    const sim_boundary *boundary = self->boundary;
    const sim_boxtree *tree = &boundary->tree;
    bool near;
    for (size_t node = 0; node < tree->size; node = sim_boxtree_next(tree, node, near)) {
        near =
            sim_squared_to_bounds(&tree->nodes[node].box, self->centre) < sim_square(self->reach);
        if (!near || !sim_boxtree_is_leaf(tree, node))
            continue;
        const sim_edge_run run = sim_boundary_leaf(boundary, node);
        for (size_t i = run.first; i < run.end; i++)
            cut_by_edge(self, relative_to(&boundary->edges.at[i], self->centre));
    }
}

/* The angle that the boundary subtends at a point: a full turn, unless the point is on it. */
static double whole_angle(const sim_boundary *boundary, sim_point point)
{
    double angle = 0;
    for (size_t i = 0; i < boundary->edges.size; i++) {
        const local_edge edge = relative_to(&boundary->edges.at[i], point);
        if (edge.height != 0)
            angle += atan(edge.to / edge.height) - atan(edge.from / edge.height);
    }
    return angle;
}

static void cut_by_polygon(circles *self, double clearance)
{
    const bool touches = clearance <= 1e3 * self->boundary->window->slack;
    double rest = touches ? whole_angle(self->boundary, self->centre) : 2 * SIM_PI;
    self->density = (double)self->count / self->reach;
    sort_into_bands(self);
    memset(self->angle, 0, self->count * sizeof *self->angle);
    cut_by_near_edges(self);
    for (size_t band = 0; band < self->count; band++) {
        rest -= self->bands[band].loss;
        for (size_t k = self->bands[band].first; k < self->bands[band + 1].first; k++)
            self->angle[self->bands[k].circle] += rest;
    }
}

/* The angle of each circle that lies in a disc window, by the law of cosines. */
static void cut_by_disc(circles *self)
{
    const sim_window *disc = self->boundary->window;
    const double offset = from_centre(disc, self->centre);
    const double excess = (offset - disc->radius) * (offset + disc->radius);
    for (size_t i = 0; i < self->count; i++) {
        const double cosine =
            (sim_square(self->radius[i]) + excess) / (2 * offset * self->radius[i]);
        const double half = sim_arc_cosine(fabs(cosine));
        self->angle[i] = 2 * (cosine < 0 ? SIM_PI - half : half);
    }
}

bool sim_boundary_weigh(const sim_boundary *boundary, sim_point centre, const double *radius,
                        size_t count, double *weight, sim_circle_workspace *room, sim_error *err)
{
    if (!SIM_RESERVE(*room, count + 1, err))
        return false;
    circles self = {boundary, centre, radius, weight, count, room->at};
    for (size_t i = 0; i < count; i++)
        self.reach = sim_max(self.reach, radius[i]);
    const double clearance = sim_boundary_distance(boundary, centre);
    if (self.reach > clearance && boundary->window->kind == SIM_DISC)
        cut_by_disc(&self);
    else if (self.reach > clearance)
        cut_by_polygon(&self, clearance);
    for (size_t i = 0; i < count; i++)
        weight[i] = radius[i] <= clearance
                        ? 1
                        : 1 / sim_clamp(weight[i] / (2 * SIM_PI), 1 / SIM_MOST_WEIGHT, 1);
    return true;
}
