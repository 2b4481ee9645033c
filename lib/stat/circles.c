/* The arcs of a circle that lie in a polygon begin where an edge leaves the circle, and end where
 * one enters it. So their angle is a signed sum of the bearings of those crossings, in any order,
 * less whole turns. It is taken as a product of unit complex numbers, which needs no arc cosine
 * until the end. A batch's circles are sorted into bands by radius, so that those which an edge
 * crosses lie side by side. */
#include "stat/isotropic.h"

enum { MOST_STRETCHES = 256 };

/* A part of an edge that runs straight towards or away from the centre's foot on its line, which is
 * `height` away. It crosses the circles whose squared radius is from `inner` up to `outer`. `along`
 * is the edge's direction, mirrored in x if it runs towards the foot. */
typedef struct sim_circle_cut {
    double inner, outer, height;
    sim_point along;
} cut;

typedef struct {
    double *squared, *curvature; /* of the circles, in the order of their bands */
    double *cosine, *sine;       /* of their angles so far */
    uint32_t *place;             /* by row of the batch: its circle's place in that order */
    uint32_t *first;             /* by band: the place of its first circle */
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
static inline size_t cut_by_edge(const sim_boundary_edge *edge, sim_point centre, cut *cuts)
{
    const sim_point a = {edge->start.x - centre.x, edge->start.y - centre.y};
    const sim_point b = {edge->end.x - centre.x, edge->end.y - centre.y}, along = edge->direction;
    const double start = a.x * a.x + a.y * a.y, end = b.x * b.x + b.y * b.y;
    const double height = a.x * along.y - a.y * along.x, foot = -(a.x * along.x + a.y * along.y);
    const double inner = sim_min(start, end), least = height * height;
    const double outward = copysign(1, end - start) * along.x;
    cuts[0] = (cut){inner, sim_max(start, end), height, {outward, along.y}};
    if (!((foot > 0) & (foot < edge->length) & (least < inner)))
        return 1;
    cuts[1] = (cut){least, inner, height, {-outward, along.y}};
    cuts[0].inner = least;
    return 2;
}

static bool list_cuts(const sim_boundary *boundary, const sim_batch *batch,
                      sim_circle_workspace *room, sim_error *err)
{
    const sim_boxtree *tree = &boundary->tree;
    const sim_point centre = batch->centre;
    size_t count = 0;
    bool near;
    for (size_t node = 0; node < tree->size; node = sim_boxtree_next(tree, node, near)) {
        near = sim_squared_to_bounds(&tree->nodes[node].box, centre) <= sim_square(batch->reach);
        if (!near || !sim_boxtree_is_leaf(tree, node))
            continue;
        const sim_edge_run run = sim_boundary_leaf(boundary, node);
        if (!SIM_RESERVE(room->cuts, count + 2 * (run.end - run.first), err))
            return false;
        for (size_t i = run.first; i < run.end; i++)
            count += cut_by_edge(&boundary->edges.at[i], centre, room->cuts.at + count);
    }
    room->cuts.size = count;
    return true;
}

static size_t band_of(const circles *self, double squared)
{
    return (size_t)(int64_t)sim_min(squared * self->density, (double)(int64_t)self->bands);
}

static bool sort_into_bands(circles *self, const sim_batch *batch, sim_circle_workspace *room,
                            sim_error *err)
{
    const size_t count = batch->count, length = count + SIM_LANES, bands = count;
    if (!SIM_RESERVE(room->columns, 4 * length, err) ||
        !SIM_RESERVE(room->places, count + bands + 2, err))
        return false;
    double *columns = room->columns.at;
    *self = (circles){columns,
                      columns + length,
                      columns + 2 * length,
                      columns + 3 * length,
                      room->places.at,
                      room->places.at + count,
                      bands,
                      sim_min((double)bands / sim_square(batch->reach), 0x1p1000)};
    for (size_t i = 0; i < length; i++) {
        self->cosine[i] = 1;
        self->sine[i] = 0;
    }
    for (size_t i = count; i < length; i++)
        self->squared[i] = self->curvature[i] = 0;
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

/* A cut, and the first of a vector of circles that it may cross. */
typedef struct {
    const cut *part;
    size_t first;
} stretch;

SIM_PORTABLE void add_stretches(const circles *self, const stretch *list, size_t count)
{
    for (const stretch *each = list; each < list + count; each++) {
        const cut part = *each->part;
        const double *squared = self->squared + each->first,
                     *curvature = self->curvature + each->first;
        double *cosine = self->cosine + each->first, *sine = self->sine + each->first;
#pragma GCC ivdep
#pragma GCC unroll 1
        for (size_t i = 0; i < SIM_LANES; i++) {
            const double across = part.height * curvature[i],
                         ahead = sqrt(fabs(1 - across * across));
            const bool crossed = (part.inner <= squared[i]) & (squared[i] < part.outer);
            const double re = crossed ? across * part.along.y + ahead * part.along.x : 1;
            const double im = crossed ? across * part.along.x - ahead * part.along.y : 0;
            const double c = cosine[i], s = sine[i];
            cosine[i] = c * re - s * im;
            sine[i] = c * im + s * re;
        }
    }
}

/* The fraction of a turn, from the lesser of its cosine and sine, which fixes it the better. */
SIM_PORTABLE double turn_of(double cosine, double sine)
{
    const double steep = sim_arc_cosine(sim_min(fabs(cosine), fabs(sine))) * (1 / (2 * SIM_PI));
    const double quarter = fabs(cosine) < fabs(sine) ? steep : 0.25 - steep;
    const double half = cosine < 0 ? 0.5 - quarter : quarter;
    return sine < 0 ? 1 - half : half;
}

/* Turns the radii in `squared` into their squares, and leaves each circle's share in `cosine`, or
 * -1 for a whole number of turns. The stretches are listed first, mostly without a branch, so that
 * many can be under way at once. */
SIM_PORTABLE void add_cuts(const circles *self, size_t count, const cut *cuts, size_t cut_count)
{
    double *restrict squared = self->squared, *restrict curvature = self->curvature;
    for (size_t i = 0; i < count; i++) {
        curvature[i] = 1 / squared[i];
        squared[i] *= squared[i];
    }
    stretch list[MOST_STRETCHES + 2];
    size_t listed = 0;
    double clear = INFINITY;
    for (const cut *part = cuts; part < cuts + cut_count; part++) {
        size_t first = self->first[band_of(self, part->inner)];
        const size_t end = self->first[band_of(self, part->outer) + 1];
        clear = sim_min(clear, part->inner);
        do {
            for (int twice = 0; twice < 2; twice++, first += SIM_LANES) {
                list[listed] = (stretch){part, first};
                listed += first < end;
            }
            if (listed >= MOST_STRETCHES) {
                add_stretches(self, list, listed);
                listed = 0;
            }
        } while (first < end);
    }
    add_stretches(self, list, listed);
    double *cosine = self->cosine, *sine = self->sine;
#pragma GCC ivdep
    for (size_t i = 0; i < count; i++) {
        const double share = turn_of(cosine[i], sine[i]);
        const double sure = fabs(share - 0.5) > 0.5 - 1e-7 ? -1 : share;
        cosine[i] = squared[i] <= clear ? 1 : sure;
    }
}

SIM_FOR_EVERY_PATH(add_cuts, (const circles *self, size_t count, const cut *cuts, size_t cut_count),
                   self, count, cuts, cut_count)

static bool weigh_in_polygon(const sim_boundary *boundary, sim_batch *batch,
                             sim_circle_workspace *room, sim_error *err)
{
    circles self;
    if (!list_cuts(boundary, batch, room, err))
        return false;
    if (room->cuts.size == 0 || batch->count == 0) {
        for (size_t i = 0; i < batch->count; i++)
            batch->weight[i] = 1;
        return true;
    }
    if (!sort_into_bands(&self, batch, room, err))
        return false;
    SIM_ON_PATH(batch->path, add_cuts, &self, batch->count, room->cuts.at, room->cuts.size);
    /* With whole turns a circle is all inside or all outside, and any one of its points tells
     * which. */
    for (size_t i = 0; i < batch->count; i++)
        if ((batch->weight[i] = self.cosine[self.place[i]]) < 0)
            batch->weight[i] =
                sim_window_contains(boundary->window, batch->centre.x + batch->distance[i] * cos(1),
                                    batch->centre.y + batch->distance[i] * sin(1));
    sim_batch_shares_to_weights(batch);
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
    if (boundary->window->kind != SIM_DISC)
        return weigh_in_polygon(boundary, batch, room, err);
    share_in_disc(boundary->window, batch);
    sim_batch_shares_to_weights(batch);
    return true;
}
