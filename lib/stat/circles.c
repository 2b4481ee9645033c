/* The arcs of a circle that lie in a polygon begin where an edge leaves the circle, and end where
 * one enters it. So their angle is a signed sum of the bearings of those crossings, in any order,
 * less whole turns. A batch's circles are sorted into bands by radius, so that those which an edge
 * crosses lie side by side. */
#include "stat/isotropic.h"

enum { BANDS_PER_CIRCLE = 2 };

/* A part of an edge that runs straight towards or away from the centre's foot on its line. It
 * crosses the circles whose squared radius is from `inner` up to `outer`, and adds to each one's
 * angle turn - sign(height) acos(|height| / radius). */
typedef struct sim_circle_cut {
    double inner, outer, height, turn;
} cut;

typedef struct {
    double *squared, *curvature, *angle; /* of the circles, in the order of their bands */
    uint32_t *place;                     /* by row of the batch: its circle's place in that order */
    uint32_t *first;                     /* by band: the place of its first circle */
    size_t bands;
    double density; /* bands per unit of squared radius */
} circles;

void sim_circle_workspace_free(sim_circle_workspace *room)
{
    free(room->cuts.at);
    free(room->columns.at);
    free(room->places.at);
}

/* Writes the one or two cuts of an edge, and returns how many. An end that two edges share gives
 * both the same squared distance, so they agree about which circles it is in. */
static size_t cut_by_edge(const sim_boundary_edge *edge, sim_point centre, cut *cuts)
{
    const sim_point a = {edge->start.x - centre.x, edge->start.y - centre.y};
    const sim_point b = {edge->end.x - centre.x, edge->end.y - centre.y}, along = edge->direction;
    const double start = a.x * a.x + a.y * a.y, end = b.x * b.x + b.y * b.y;
    const double height = a.x * along.y - a.y * along.x, foot = -(a.x * along.x + a.y * along.y);
    const double square = copysign(SIM_PI / 2, height);
    const double turn[] = {square - edge->bearing, square + edge->bearing + SIM_PI};
    const bool entering = start > end;
    cuts[0] = (cut){sim_min(start, end), sim_max(start, end), height, turn[entering]};
    if (!((foot > 0) & (foot < edge->length) & (height * height < cuts[0].inner)))
        return 1;
    cuts[1] = (cut){height * height, cuts[0].inner, height, turn[!entering]};
    cuts[0].inner = height * height;
    return 2;
}

static bool list_cuts(const sim_boundary *boundary, const sim_batch *batch,
                      sim_circle_workspace *room, sim_error *err)
{
    const sim_boxtree *tree = &boundary->tree;
    room->cuts.size = 0;
    bool near;
    for (size_t node = 0; node < tree->size; node = sim_boxtree_next(tree, node, near)) {
        near = sim_squared_to_bounds(&tree->nodes[node].box, batch->centre) <=
               sim_square(batch->reach);
        if (!near || !sim_boxtree_is_leaf(tree, node))
            continue;
        const sim_edge_run run = sim_boundary_leaf(boundary, node);
        if (!SIM_RESERVE(room->cuts, room->cuts.size + 2 * (run.end - run.first), err))
            return false;
        for (size_t i = run.first; i < run.end; i++)
            room->cuts.size +=
                cut_by_edge(&boundary->edges.at[i], batch->centre, room->cuts.at + room->cuts.size);
    }
    return true;
}

static size_t band_of(const circles *self, double squared)
{
    return (size_t)(int64_t)sim_min(squared * self->density, (double)(int64_t)self->bands);
}

static bool sort_into_bands(circles *self, const sim_batch *batch, sim_circle_workspace *room,
                            sim_error *err)
{
    const size_t count = batch->count, length = count + SIM_LANES, bands = BANDS_PER_CIRCLE * count;
    if (!SIM_RESERVE(room->columns, 3 * length, err) ||
        !SIM_RESERVE(room->places, count + bands + 2, err))
        return false;
    double *columns = room->columns.at;
    *self = (circles){columns,
                      columns + length,
                      columns + 2 * length,
                      room->places.at,
                      room->places.at + count,
                      bands,
                      sim_min((double)bands / sim_square(batch->reach), 0x1p1000)};
    memset(columns, 0, 3 * length * sizeof *columns);
    memset(self->first, 0, (bands + 2) * sizeof *self->first);
    for (size_t i = 0; i < count; i++)
        self->first[self->place[i] = (uint32_t)band_of(self, sim_square(batch->distance[i]))]++;
    uint32_t total = 0;
    for (size_t band = 0; band < bands + 2; band++)
        self->first[band] = total += self->first[band];
    for (size_t i = 0; i < count; i++)
        self->squared[self->place[i] = --self->first[self->place[i]]] = batch->distance[i];
    return true;
}

/* `squared` starts with the radii themselves. */
SIM_PORTABLE void add_cuts(const circles *self, size_t count, const cut *cuts, size_t cut_count)
{
    double *restrict squared = self->squared, *restrict curvature = self->curvature;
    double *restrict angle = self->angle;
    for (size_t i = 0; i < count; i++) {
        curvature[i] = 1 / squared[i];
        squared[i] *= squared[i];
    }
    for (const cut *each = cuts; each < cuts + cut_count; each++) {
        const cut part = *each;
        const double height = fabs(part.height), sign = copysign(1, part.height);
        const size_t end = self->first[band_of(self, part.outer) + 1];
        for (size_t first = self->first[band_of(self, part.inner)]; first < end; first += SIM_LANES)
#pragma GCC ivdep
#pragma GCC unroll 1
            for (size_t k = 0; k < SIM_LANES; k++) {
                const size_t i = first + k;
                const double term = part.turn - sign * sim_arc_cosine(height * curvature[i]);
                const bool crossed = (part.inner <= squared[i]) & (squared[i] < part.outer);
                angle[i] += crossed ? term : 0;
            }
    }
}

SIM_FOR_EVERY_PATH(add_cuts, (const circles *self, size_t count, const cut *cuts, size_t cut_count),
                   self, count, cuts, cut_count)

/* A whole number of turns leaves it open whether the circle is all inside or all outside, which any
 * one of its points settles. */
static double share_of(const sim_window *window, sim_point centre, double radius, double angle)
{
    const double turns = angle * (1 / (2 * SIM_PI)), share = turns - (double)sim_floor(turns);
    if (fabs(share - 0.5) < 0.5 - 1e-7)
        return share;
    return sim_window_contains(window, centre.x + radius * cos(1), centre.y + radius * sin(1))
               ? (share < 0.5 ? 1 : share)
               : 0;
}

static bool share_in_polygon(const sim_boundary *boundary, sim_batch *batch,
                             sim_circle_workspace *room, sim_error *err)
{
    circles self = {0};
    if (!list_cuts(boundary, batch, room, err))
        return false;
    double clear = INFINITY;
    for (size_t k = 0; k < room->cuts.size; k++)
        clear = sim_min(clear, room->cuts.at[k].inner);
    if (room->cuts.size > 0) {
        if (!sort_into_bands(&self, batch, room, err))
            return false;
        SIM_ON_PATH(batch->path, add_cuts, &self, batch->count, room->cuts.at, room->cuts.size);
    }
    for (size_t i = 0; i < batch->count; i++)
        batch->weight[i] = !self.angle || sim_square(batch->distance[i]) <= clear
                               ? 1
                               : share_of(boundary->window, batch->centre, batch->distance[i],
                                          self.angle[self.place[i]]);
    return true;
}

/* By the law of cosines. */
static void share_in_disc(const sim_window *disc, sim_batch *batch)
{
    const double offset = hypot(batch->centre.x - disc->centre.x, batch->centre.y - disc->centre.y);
    const double excess = (offset - disc->radius) * (offset + disc->radius);
    const double clearance = sim_max(disc->radius - offset, 0);
    for (size_t i = 0; i < batch->count; i++) {
        const double radius = batch->distance[i];
        const double cosine = (sim_square(radius) + excess) / (2 * offset * radius);
        const double half = sim_arc_cosine(fabs(cosine));
        batch->weight[i] = radius <= clearance ? 1 : (cosine < 0 ? SIM_PI - half : half) / SIM_PI;
    }
}

bool sim_weigh_circles(const sim_boundary *boundary, sim_batch *batch, sim_circle_workspace *room,
                       sim_error *err)
{
    if (boundary->window->kind == SIM_DISC)
        share_in_disc(boundary->window, batch);
    else if (batch->count > 0 && !share_in_polygon(boundary, batch, room, err))
        return false;
    sim_batch_shares_to_weights(batch);
    return true;
}
