#include "geom/window/billiard.h"

enum { MOST_BOUNCES = 100000 };

typedef struct {
    sim_point start, direction; /* a unit vector */
    double length;
} ray;

static double fold(double value, double lo, double hi)
{
    if (value >= lo && value <= hi)
        return value;
    return sim_min(lo + fabs(remainder(value - lo, 2 * (hi - lo))), hi);
}

static double ahead(const ray *path, sim_point p)
{
    return path->direction.x * (p.x - path->start.x) + path->direction.y * (p.y - path->start.y);
}

static double leftward(const ray *path, sim_point p)
{
    return path->direction.x * (p.y - path->start.y) - path->direction.y * (p.x - path->start.x);
}

static sim_point point_at(const ray *path, double distance)
{
    return (sim_point){path->start.x + distance * path->direction.x,
                       path->start.y + distance * path->direction.y};
}

/* Shortens the path to where it leaves the disc, if it does, and gives the tangent there. */
static bool hits_rim(const sim_window *disc, ray *path, sim_point *tangent)
{
    const double half_chord =
        sqrt(sim_max(sim_square(disc->radius) - sim_square(leftward(path, disc->centre)), 0));
    const double distance = sim_max(ahead(path, disc->centre) + half_chord, 0);
    if (distance >= path->length)
        return false;
    const sim_point hit = point_at(path, path->length = distance);
    *tangent = (sim_point){disc->centre.y - hit.y, hit.x - disc->centre.x};
    return true;
}

/* The same for an edge, which has the window on its left and stops only paths that leave. Edges
 * that share a vertex agree on which side of the path it lies, so none slips between them. A path
 * that starts within round-off beyond the edge is stopped at once. */
static bool hits_edge(sim_segment edge, double slack, ray *path, sim_point *tangent)
{
    const double a = leftward(path, edge.a), b = leftward(path, edge.b);
    if (!(a <= 0 && b >= 0 && a < b))
        return false;
    const sim_point along = {edge.b.x - edge.a.x, edge.b.y - edge.a.y};
    const double distance = (ahead(path, edge.a) * b - ahead(path, edge.b) * a) / (b - a);
    if (distance >= path->length ||
        -distance * (b - a) > 2 * slack * (fabs(along.x) + fabs(along.y)))
        return false;
    path->length = sim_max(distance, 0);
    *tangent = along;
    return true;
}

static bool hits_outline(const sim_clipper *walls, ray *path, sim_point *tangent)
{
    const sim_boxtree *tree = &walls->tree;
    sim_bounds reach = sim_bounds_between(path->start, point_at(path, path->length));
    bool hit = false, near;
    for (size_t i = 0; i < tree->size; i = sim_boxtree_next(tree, i, near)) {
        near = sim_bounds_intersect(&tree->nodes[i].box, &reach);
        if (near && sim_boxtree_is_leaf(tree, i) &&
            hits_edge(walls->edges.at[tree->nodes[i].item], walls->window->slack, path, tangent)) {
            reach = sim_bounds_between(path->start, point_at(path, path->length));
            hit = true;
        }
    }
    return hit;
}

static sim_point mirrored(sim_point direction, sim_point tangent)
{
    const double twice = 2 * (direction.x * tangent.x + direction.y * tangent.y) /
                         (sim_square(tangent.x) + sim_square(tangent.y));
    return (sim_point){twice * tangent.x - direction.x, twice * tangent.y - direction.y};
}

void sim_billiard(const sim_clipper *walls, double *point, const double *step)
{
    const sim_window *window = walls->window;
    if (window->kind == SIM_BOX) {
        for (size_t axis = 0; axis < window->dim; axis++)
            point[axis] = fold(point[axis] + step[axis], window->lo[axis], window->hi[axis]);
        return;
    }
    double left = sqrt(sim_square(step[0]) + sim_square(step[1]));
    ray path = {{point[0], point[1]}, {step[0] / left, step[1] / left}, left};
    for (size_t bounces = 0; left > 0 && bounces < MOST_BOUNCES; bounces++) {
        sim_point tangent = {0};
        const bool hit = window->kind == SIM_DISC ? hits_rim(window, &path, &tangent)
                                                  : hits_outline(walls, &path, &tangent);
        const sim_point end = point_at(&path, path.length);
        left -= path.length;
        if (hit)
            path = (ray){end, mirrored(path.direction, tangent), left};
        else if (sim_window_contains(window, end.x, end.y))
            memcpy(point, &end, sizeof end);
    }
}
