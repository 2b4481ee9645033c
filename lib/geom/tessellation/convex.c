#include "geom/tessellation/convex.h"

#include "core/numeric.h"

/* The furthest that recomputing may move a corner, as a multiple of the slack. Lines that meet
 * further away are parallel, but for round-off. */
#define FURTHEST_MOVE 0x1p20

sim_line sim_box_side(const double *lo, const double *hi, int64_t side)
{
    const sim_line sides[] = {
        {{lo[0], lo[1]}, {0, -1}},
        {{hi[0], lo[1]}, {1, 0}},
        {{hi[0], hi[1]}, {0, 1}},
        {{lo[0], hi[1]}, {-1, 0}},
    };
    return sides[side + 4];
}

bool sim_convex_of_box(sim_convex *cell, const double *lo, const double *hi, sim_error *err)
{
    if (!SIM_RESERVE(*cell, 4, err))
        return false;
    cell->size = 0;
    for (int64_t side = -4; side < 0; side++)
        cell->at[cell->size++] = (sim_corner){sim_box_side(lo, hi, side).through, side};
    return true;
}

static double rounded_distance(const sim_line *line, sim_point p, double slack)
{
    const double distance = sim_line_distance(line, p);
    return fabs(distance) > slack ? distance : 0;
}

bool sim_convex_cut(const sim_convex *cell, const sim_line *line, int64_t label, double slack,
                    sim_convex *out, sim_error *err)
{
    out->size = 0;
    if (cell->size == 0)
        return true;
    if (!SIM_RESERVE(*out, 2 * cell->size, err))
        return false;
    sim_corner *next = out->at, from = cell->at[cell->size - 1];
    double here = rounded_distance(line, from.at, slack);
    for (size_t i = 0; i < cell->size; i++) {
        const sim_corner to = cell->at[i];
        const double there = rounded_distance(line, to.at, slack);
        if (here <= 0)
            *next++ = (sim_corner){from.at, here == 0 && there > 0 ? label : from.side};
        if ((here < 0 && there > 0) || (here > 0 && there < 0)) {
            const double share = here / (here - there);
            *next++ = (sim_corner){{from.at.x + share * (to.at.x - from.at.x),
                                    from.at.y + share * (to.at.y - from.at.y)},
                                   here < 0 ? label : from.side};
        }
        from = to;
        here = there;
    }
    out->size = (size_t)(next - out->at);
    return true;
}

void sim_convex_recompute_corners(sim_convex *cell, const sim_corner_finder *finder, double slack)
{
    for (size_t i = 0, before = cell->size - 1; i < cell->size; before = i++) {
        const int64_t a = cell->at[before].side, b = cell->at[i].side;
        if (a < 0 && b < 0)
            continue;
        const sim_point p = finder->of(finder, a < b ? a : b, a < b ? b : a);
        if (fabs(p.x - cell->at[i].at.x) + fabs(p.y - cell->at[i].at.y) <= FURTHEST_MOVE * slack)
            cell->at[i].at = p;
    }
}
