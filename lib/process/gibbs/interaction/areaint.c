/* The area interaction (Widom and Rowlinson 1970; Baddeley and van Lieshout 1995). I = eta^c, where
 * c is the share of the disc of radius r about the site that the other points' discs cover.
 *
 * c is exact. With the site at the origin and r as the unit, the uncovered part is bounded by arcs:
 * those of its own circle, and those of other circles inside it, that no third disc hides. Green's
 * theorem gives its area as a sum over them. */
#include "process/gibbs/interaction/pattern.h"

/* Shorter arcs and distances count as none, so that round-off cannot turn an arc inside out. */
#define NEGLIGIBLE 1e-9

typedef struct {
    const sim_point *discs;
    size_t count, own; /* the circle's index among the discs, or `count` for the site's own */
    sim_point centre;
} circle;

static double dot(sim_point a, sim_point b)
{
    return a.x * b.x + a.y * b.y;
}

static double cross(sim_point a, sim_point b)
{
    return a.x * b.y - a.y * b.x;
}

static sim_point minus(sim_point a, sim_point b)
{
    return (sim_point){a.x - b.x, a.y - b.y};
}

/* Where the unit circle, going anticlockwise, enters (side -1) or leaves (1) the disc about d. */
static sim_point crossing(sim_point d, double side)
{
    const double g = side * sqrt(sim_max(1 / dot(d, d) - 0.25, 0));
    return (sim_point){d.x / 2 - d.y * g, d.y / 2 + d.x * g};
}

/* The integral of x dy - y dx along the parts of an arc that no disc from index `disc` on covers.
 * The arc runs anticlockwise between two unit vectors. Like any arc that a disc hides, it is less
 * than a half circle. */
static double uncovered_integral(const circle *ring, size_t disc, sim_point from, sim_point to)
{
    double sum = 0;
    for (; disc < ring->count; disc++) {
        const sim_point d = minus(ring->discs[disc], ring->centre);
        const double edge = dot(d, d) / 2, start = dot(from, d), end = dot(to, d);
        const double left = cross(from, d), right = cross(d, to);
        const bool between = (left > 0) & (right > 0) & (edge < 2);
        const bool coincident =
            edge <
            NEGLIGIBLE * NEGLIGIBLE; /* of two discs in one place, the first hides the other */
        if (!((start > edge) | (end > edge) | between | coincident) ||
            (coincident && disc >= ring->own))
            continue;
        if (coincident || (start > edge && end > edge) ||
            (cross(from, to) < NEGLIGIBLE && dot(from, to) > 0))
            return sum;
        if (start <= edge && end <= edge)
            sum += uncovered_integral(ring, disc + 1, crossing(d, 1), to);
        if (start > edge)
            from = crossing(d, 1);
        else
            to = crossing(d, -1);
    }
    return sum + atan2(cross(from, to), dot(from, to)) + cross(ring->centre, minus(to, from));
}

/* The same integral, given all the discs. Most arcs lie wholly within some one disc, which can be
 * found without a branch. */
static double arc_integral(const circle *ring, sim_point from, sim_point to)
{
    double depth = 0;
    for (size_t disc = 0; disc < ring->count; disc++) {
        const sim_point d = minus(ring->discs[disc], ring->centre);
        depth = sim_max(depth, sim_min(dot(from, d), dot(to, d)) - dot(d, d) / 2);
    }
    return depth > NEGLIGIBLE ? 0 : uncovered_integral(ring, 0, from, to);
}

static double covered_share(const sim_point *discs, size_t count)
{
    static const sim_point compass[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 0}};
    double uncovered = 0;
    for (size_t quarter = 0; quarter < 4; quarter++)
        uncovered +=
            arc_integral(&(circle){discs, count, count}, compass[quarter], compass[quarter + 1]);
    for (size_t own = 0; own < count; own++) {
        const sim_point origin = {-discs[own].x, -discs[own].y};
        if (dot(origin, origin) < NEGLIGIBLE * NEGLIGIBLE)
            return 1;
        uncovered -= arc_integral(&(circle){discs, count, own, discs[own]}, crossing(origin, -1),
                                  crossing(origin, 1));
    }
    return sim_clamp(1 - uncovered / (2 * SIM_PI), 0, 1);
}

/* On a narrow torus, a neighbour's disc may overlap the site's from both sides. */
static double statistic(const sim_higher_order *factor, sim_pattern *pattern,
                        const sim_neighbourhood *neighbours)
{
    const sim_grid *grid = &pattern->grid;
    const int images =
        grid->periodic && sim_min(grid->period[0], grid->period[1]) < 4 * factor->r ? 4 : 1;
    sim_point *discs = pattern->scratch.at;
    size_t count = 0;
    for (size_t k = 0; k < neighbours->count; k++) {
        const double *at = pattern->sites.at[neighbours->ids.at[k]].at;
        const double dx = sim_grid_offset(grid, 0, neighbours->site.at[0], at[0]),
                     dy = sim_grid_offset(grid, 1, neighbours->site.at[1], at[1]);
        for (int image = 0; image < images; image++) {
            const double x = (image & 1 ? dx - copysign(grid->period[0], dx) : dx) / factor->r,
                         y = (image & 2 ? dy - copysign(grid->period[1], dy) : dy) / factor->r;
            discs[count] = (sim_point){x, y};
            count += x * x + y * y < 4;
        }
    }
    return count == 0 ? 0 : factor->core > 0 ? 1 : covered_share(discs, count);
}

static sim_higher_order areaint(const double *value)
{
    const double eta = value[0], r = value[1];
    return (sim_higher_order){
        .statistic = statistic,
        .coefficient = log(eta),
        .max_statistic = 1,
        .r = r,
        .search_radius = 2 * r,
        .reach = 2 * r,
        .core = eta == 0 ? 2 * r : 0,
        .min_torus_width = 2 * r,
    };
}

const sim_cif sim_areaint = {
    "areaint", {{"eta", SIM_FROM_0}, {"r", SIM_FROM_0}}, .higher_order = areaint, .planar = true};
