#include "geom/tessellation/voronoi_cell.h"

/* In spacings: the margin that is searched about a group of sites, and the distance within which a
 * site first looks for its neighbours. */
#define MARGIN 2.6
#define NEAR 2.5

void sim_candidates_find(sim_candidates *candidates, const sim_boxtree *sites, size_t node)
{
    const sim_bounds *own = &sites->nodes[node].box;
    const double members = (double)(sites->nodes[node].end - node + 1) / 2;
    candidates->spacing =
        sqrt((own->hi[0] - own->lo[0]) * (own->hi[1] - own->lo[1]) / sim_max(members - 4, 1));
    const sim_bounds box = candidates->box = sim_bounds_grow(*own, MARGIN * candidates->spacing);
    candidates->path = sim_cpu_path();
    size_t count = 0;
    for (size_t i = 0; i < sites->size && count < SIM_MOST_CANDIDATES;) {
        const sim_boxtree_node *at = &sites->nodes[i];
        if (at->end - i > 15) {
            i = sim_boxtree_next(sites, i, sim_bounds_intersect(&at->box, &box));
            continue;
        }
        /* A small branch is scanned whole, which spares the processor its guesses. */
        const size_t end = at->end;
        for (i = sim_bounds_intersect(&at->box, &box) ? i : end;
             i < end && count < SIM_MOST_CANDIDATES; i++) {
            at = &sites->nodes[i];
            candidates->x[count] = at->box.lo[0];
            candidates->y[count] = at->box.lo[1];
            candidates->item[count] = at->item;
            count += sim_boxtree_is_leaf(sites, i) & sim_bounds_intersect(&at->box, &box);
        }
    }
    candidates->count = count < SIM_MOST_CANDIDATES ? count : 0;
}

/* Takes the candidates within a squared distance of the site, other than itself. The list is filled
 * to a whole number of vectors with offsets of zero, which are never neighbours. */
SIM_PORTABLE void take_near(const sim_candidates *candidates, sim_point site, double limit,
                            sim_offsets *near)
{
    uint64_t wanted[SIM_MOST_CANDIDATES];
    for (size_t i = 0; i < candidates->count; i++) {
        const double x = candidates->x[i] - site.x, y = candidates->y[i] - site.y;
        wanted[i] = (x * x + y * y < limit) & ((x != 0) | (y != 0));
    }
    uint16_t taken[SIM_MOST_CANDIDATES] = {0};
    size_t count = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        taken[count] = (uint16_t)i;
        count += wanted[i];
    }
    near->count = count;
    for (size_t k = 0; k < count; k++) {
        const double x = candidates->x[taken[k]] - site.x, y = candidates->y[taken[k]] - site.y;
        near->x[k] = x;
        near->y[k] = y;
        near->squared[k] = x * x + y * y;
        near->item[k] = candidates->item[taken[k]];
    }
    for (size_t k = count; k < count + SIM_OFFSET_LANES; k++) {
        near->x[k] = near->y[k] = 0;
        near->squared[k] = INFINITY;
    }
}

/* An integer that is ordered as the double is, since compilers vectorise a minimum only of those.
 */
SIM_PORTABLE int64_t rank_of(double value)
{
    const int64_t bits = (int64_t)sim_bits_of(value);
    return bits < 0 ? bits ^ INT64_MAX : bits;
}

SIM_PORTABLE size_t padded(size_t count)
{
    return (count + SIM_OFFSET_LANES - 1) / SIM_OFFSET_LANES * SIM_OFFSET_LANES;
}

/* The index of the first of the least of some values, which are not NaN, and are padded. */
SIM_PORTABLE size_t least_of(const double *value, size_t count)
{
    int64_t least = INT64_MAX, index = INT64_MAX;
    for (size_t i = 0; i < padded(count); i++)
        least = rank_of(value[i]) < least ? rank_of(value[i]) : least;
    for (int64_t i = 0; i < (int64_t)padded(count); i++) {
        const int64_t found = i | (rank_of(value[i]) == least ? 0 : INT64_MAX);
        index = found < index ? found : index;
    }
    return (size_t)index;
}

/* Finds the neighbour that follows `from`, and the corner between them as an offset. With d the
 * offset of `from`, its bisector is (d + t d') / 2, where d' is d turned left. */
SIM_PORTABLE bool next_neighbour(const sim_offsets *near, size_t *from, sim_point *corner)
{
    const double x = near->x[*from], y = near->y[*from];
    double t[SIM_MOST_CANDIDATES];
    t[0] = INFINITY;
    for (size_t i = 0; i < padded(near->count); i++) {
        const double cross = x * near->y[i] - y * near->x[i];
        const double meets = (near->squared[i] - (x * near->x[i] + y * near->y[i])) / cross;
        t[i] = meets + (cross > 0 ? 0 : INFINITY);
        t[i] = t[i] < INFINITY ? t[i] : INFINITY;
    }
    *from = least_of(t, near->count);
    *corner = (sim_point){(x - t[*from] * y) / 2, (y + t[*from] * x) / 2};
    return isfinite(t[*from]);
}

/* Goes round the site among the candidates within a squared distance, leaving the corners as
 * offsets. The cell is left empty if it does not come back. */
SIM_PORTABLE void wrap(sim_candidates *candidates, sim_point site, double limit, sim_convex *cell)
{
    sim_offsets *near = &candidates->near;
    take_near(candidates, site, limit, near);
    cell->size = 0;
    if (near->count < 3)
        return;
    const size_t nearest = least_of(near->squared, near->count);
    size_t side = nearest, size = 0;
    do {
        sim_point corner;
        if (size == SIM_MOST_WRAPPED || !next_neighbour(near, &side, &corner))
            return;
        cell->at[size++] = (sim_corner){corner, near->item[side]};
    } while (side != nearest);
    cell->size = size;
}

SIM_FOR_EVERY_PATH(wrap,
                   (sim_candidates * candidates, sim_point site, double limit, sim_convex *cell),
                   candidates, site, limit, cell)

/* The squared distance within which a site could cut a cell whose corners are offsets. */
static double reach_of(const sim_convex *cell)
{
    double reach = 0;
    for (size_t i = 0; i < cell->size; i++)
        reach = sim_max(4 * (sim_square(cell->at[i].at.x) + sim_square(cell->at[i].at.y)), reach);
    return reach;
}

/* A corner is right if its circle through the site lies where all the sites are known. */
bool sim_voronoi_wrap(sim_candidates *candidates, sim_point site, const sim_bounds *frame,
                      double shortest, sim_convex *cell)
{
    const double limit = sim_square(NEAR * candidates->spacing);
    SIM_ON_PATH(candidates->path, wrap, candidates, site, limit, cell);
    const double reach = cell->size > 0 ? reach_of(cell) : INFINITY;
    if (reach >= limit)
        SIM_ON_PATH(candidates->path, wrap, candidates, site, reach, cell);
    if (cell->size == 0)
        return false;
    bool sure = true;
    sim_point last = cell->at[cell->size - 1].at;
    for (size_t i = 0; i < cell->size; i++) {
        const sim_point offset = cell->at[i].at, at = {site.x + offset.x, site.y + offset.y};
        const sim_bounds point = sim_bounds_between(at, at);
        const sim_bounds circle =
            sim_bounds_grow(point, sqrt(sim_square(offset.x) + sim_square(offset.y)));
        sure &= sim_bounds_cover(&candidates->box, &circle) & sim_bounds_cover(frame, &point) &
                (fabs(offset.x - last.x) + fabs(offset.y - last.y) > shortest);
        cell->at[i].at = at;
        last = offset;
    }
    return sure;
}
