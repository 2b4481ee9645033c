/* The area interaction (Widom and Rowlinson 1970; Baddeley and van Lieshout 1995). I = eta^c, where
 * c is the share of the disc of radius r about the site that the other points' discs cover.
 *
 * c is exact. With the site at the origin and r as the unit, the part left bare is bounded by arcs:
 * those of its own circle, and those of other circles inside it, that no third disc hides. Green's
 * theorem gives its area as a sum over them. */
#include "process/gibbs/pattern.h"

/* The right half of a circle, in a frame of its own. A place on it is t = tan(angle / 2), so that
 * only the arcs that survive need any trigonometry. */
typedef struct {
    const sim_point *discs;
    size_t count, own; /* its index among them, or `count` for the site's */
    sim_point centre, axis;
    double distance; /* of the origin, along the axis */
} half_circle;

/* The arc that a disc hides. It is less than a half, so it meets ours in one stretch or none. */
static bool hidden(const half_circle *half, size_t disc, double *from, double *to)
{
    const double dx = half->discs[disc].x - half->centre.x,
                 dy = half->discs[disc].y - half->centre.y, squared = dx * dx + dy * dy;
    if (squared < 1e-28) { /* of two in one place, the first hides the second */
        *from = -1;
        *to = 1;
        return disc < half->own;
    }
    if (squared >= 4)
        return false;
    const double a = dx * half->axis.x + dy * half->axis.y,
                 b = dy * half->axis.x - dx * half->axis.y, g = sqrt(1 / squared - 0.25);
    const sim_point first = {a / 2 + b * g, b / 2 - a * g}, last = {a / 2 - b * g, b / 2 + a * g};
    *from = first.x > 0 ? first.y / (1 + first.x) : -1;
    *to = last.x > 0 ? last.y / (1 + last.x) : 1;
    return first.x > 0 || last.x > 0;
}

/* An antiderivative of x dy - y dx along the circle. */
static double swept(const half_circle *half, double t)
{
    return 2 * atan(t) - half->distance * 2 * t / (1 + t * t);
}

/* That integral over what the discs from `disc` on leave of an arc. */
static double exposed(const half_circle *half, size_t disc, double from, double to)
{
    double sum = 0;
    for (; disc < half->count && from < to; disc++) {
        double start, end;
        if (!hidden(half, disc, &start, &end) || end <= from || start >= to)
            continue;
        if (start > from && end < to)
            sum += exposed(half, disc + 1, end, to);
        if (start > from)
            to = start;
        else
            from = end;
    }
    return from < to ? sum + swept(half, to) - swept(half, from) : sum;
}

static double covered_share(const sim_point *discs, size_t count)
{
    double bare = 0;
    for (int side = -1; side <= 1; side += 2)
        bare += exposed(&(half_circle){discs, count, count, .axis = {side, 0}}, 0, -1, 1);
    for (size_t own = 0; own < count; own++) {
        const sim_point centre = discs[own];
        const double d = sqrt(sim_square(centre.x) + sim_square(centre.y));
        if (d < 1e-14)
            return 1;
        const half_circle half = {discs, count, own, centre, {-centre.x / d, -centre.y / d}, d};
        const double end = sqrt(sim_max(2 - d, 0) / (2 + d));
        bare -= exposed(&half, 0, -end, end);
    }
    return sim_clamp(1 - bare / (2 * SIM_PI), 0, 1);
}

/* On a narrow torus, a neighbour's disc may overlap the site's from both sides. */
static double statistic(const sim_crowd *crowd, sim_pattern *pattern, const sim_vicinity *vicinity)
{
    const sim_grid *grid = &pattern->grid;
    const int images =
        grid->periodic && sim_min(grid->period[0], grid->period[1]) < 4 * crowd->r ? 4 : 1;
    sim_point *discs = pattern->scratch.at;
    size_t count = 0;
    for (size_t k = 0; k < vicinity->near.size; k++) {
        const double *at = pattern->sites.at[vicinity->near.at[k].id].at;
        const double dx = sim_grid_offset(grid, 0, vicinity->site.at[0], at[0]),
                     dy = sim_grid_offset(grid, 1, vicinity->site.at[1], at[1]);
        for (int image = 0; image < images; image++) {
            const double x = (image & 1 ? dx - copysign(grid->period[0], dx) : dx) / crowd->r,
                         y = (image & 2 ? dy - copysign(grid->period[1], dy) : dy) / crowd->r;
            discs[count] = (sim_point){x, y};
            count += x * x + y * y < 4;
        }
    }
    return count == 0 ? 0 : crowd->core > 0 ? 1 : covered_share(discs, count);
}

static sim_crowd areaint(const double *value)
{
    const double eta = value[0], r = value[1];
    return (sim_crowd){
        .statistic = statistic,
        .strength = log(eta),
        .most = 1,
        .r = r,
        .sight = 2 * r,
        .reach = 2 * r,
        .core = eta == 0 ? 2 * r : 0,
        .girth = 2 * r,
    };
}

const sim_cif sim_areaint = {"areaint", {{"eta", SIM_FROM_0}, {"r", SIM_FROM_0}}, .crowd = areaint};
