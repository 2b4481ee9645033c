/* The arcs of a circle that lie in a polygon begin where an edge leaves the circle, and end where
 * one enters it. So their angle is a signed sum of the bearings of those crossings, in any order,
 * less whole turns. It is taken as a product of unit complex numbers, which needs no arc cosine
 * until the end. A batch's circles are sorted into bands by radius, so that those which an edge
 * crosses lie side by side. */
#include "stat/isotropic.h"

/* Cuts and stretches are listed in bulk, and mostly without a branch, so that many can be under way
 * at once. */
enum { MOST_CUTS = 16 * SIM_RUN_EDGES, MOST_STRETCHES = 256, STRETCHES_AT_ONCE = 4, STRIDE = 16 };

/* A cut is a part of an edge that runs straight towards or away from the centre's foot on its line,
 * which is `height` away. It crosses the circles whose squared radius is from `inner` up to
 * `outer`. `along` is the edge's direction, mirrored in x if it runs towards the foot. */
typedef struct {
    double inner[MOST_CUTS], outer[MOST_CUTS], height[MOST_CUTS], along[2][MOST_CUTS];
    size_t count;
} cut_list;

typedef struct {
    double *squared, *curvature; /* of the circles, in the order of their bands */
    double *cosine, *sine;       /* of their angles so far */
    uint32_t *place;             /* by row of the batch: its circle's place in that order */
    uint32_t *first;             /* by band: the place of its first circle */
    double bands;
    double density; /* bands per unit of squared radius */
} circles;

void sim_circle_workspace_free(sim_circle_workspace *room)
{
    free(room->near.at);
    free(room->columns.at);
    free(room->places.at);
}

static bool find_near_runs(const sim_boundary *boundary, const sim_batch *batch,
                           sim_circle_workspace *room, sim_error *err)
{
    const sim_boxtree *tree = &boundary->tree;
    room->near.size = 0;
    bool near;
    for (size_t node = 0; node < tree->size; node = sim_boxtree_next(tree, node, near)) {
        near = sim_squared_to_bounds(&tree->nodes[node].box, batch->centre) <=
               sim_square(batch->reach);
        if (near && sim_boxtree_is_leaf(tree, node) &&
            !SIM_PUSH(room->near, &boundary->lanes[tree->nodes[node].item], err))
            return false;
    }
    return true;
}

/* Appends a cut for each edge of a run, and a second for each that passes the centre's foot. An end
 * that two edges share gives both the same squared distance, so they agree about which circles it
 * is in. */
SIM_PORTABLE void cut_by_run(const sim_edge_lanes *restrict run, sim_point centre,
                             cut_list *restrict cuts)
{
    const size_t first = cuts->count;
    double nearer_end[SIM_RUN_EDGES];
    int64_t passing = 0;
#pragma GCC unroll 1
    for (size_t i = 0; i < SIM_RUN_EDGES; i++) {
        const double x = run->x[i] - centre.x, y = run->y[i] - centre.y;
        const double dx = run->direction[0][i], dy = run->direction[1][i];
        const double start = x * x + y * y;
        const double end =
            sim_square(run->x[i + 1] - centre.x) + sim_square(run->y[i + 1] - centre.y);
        const double height = x * dy - y * dx, foot = -(x * dx + y * dy), least = height * height;
        nearer_end[i] = sim_min(start, end);
        const bool passes = (foot > 0) & (foot < run->length[i]) & (least < nearer_end[i]);
        passing += passes ? 1 : 0;
        cuts->inner[first + i] = passes ? least : nearer_end[i];
        cuts->outer[first + i] = sim_max(start, end);
        cuts->height[first + i] = height;
        cuts->along[0][first + i] = copysign(1, end - start) * dx;
        cuts->along[1][first + i] = dy;
    }
    cuts->count += SIM_RUN_EDGES;
    for (size_t i = 0; passing > 0 && i < SIM_RUN_EDGES; i++) {
        const size_t second = cuts->count;
        cuts->inner[second] = cuts->inner[first + i];
        cuts->outer[second] = nearer_end[i];
        cuts->height[second] = cuts->height[first + i];
        cuts->along[0][second] = -cuts->along[0][first + i];
        cuts->along[1][second] = cuts->along[1][first + i];
        cuts->count += cuts->inner[second] < cuts->outer[second];
    }
}

SIM_PORTABLE int32_t band_of(const circles *self, double squared)
{
    return (int32_t)sim_min(squared * self->density, self->bands);
}

static bool sort_into_bands(circles *self, const sim_batch *batch, sim_circle_workspace *room,
                            sim_error *err)
{
    const size_t count = batch->count, length = count + SIM_LANES,
                 bands = sim_min_size(count, INT32_MAX - 1);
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
                      (double)bands,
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
    uint32_t cut, first;
} stretch;

SIM_PORTABLE void add_stretch(const circles *self, const cut_list *cuts, stretch part)
{
    const double inner = cuts->inner[part.cut], outer = cuts->outer[part.cut],
                 height = cuts->height[part.cut];
    const sim_point along = {cuts->along[0][part.cut], cuts->along[1][part.cut]};
    const double *squared = self->squared + part.first, *curvature = self->curvature + part.first;
    double *cosine = self->cosine + part.first, *sine = self->sine + part.first;
#pragma GCC ivdep
#pragma GCC unroll 1
    for (size_t i = 0; i < SIM_LANES; i++) {
        const double across = height * curvature[i], ahead = sqrt(fabs(1 - across * across));
        const bool crossed = (inner <= squared[i]) & (squared[i] < outer);
        const double re = crossed ? across * along.y + ahead * along.x : 1;
        const double im = crossed ? across * along.x - ahead * along.y : 0;
        const double c = cosine[i], s = sine[i];
        cosine[i] = c * re - s * im;
        sine[i] = c * im + s * re;
    }
}

/* Neighbours in the list mostly share circles, and would wait for each other, so it is taken in
 * strides. */
SIM_PORTABLE void add_stretches(const circles *self, const cut_list *cuts, const stretch *list,
                                size_t count)
{
    for (size_t start = 0; start < STRIDE; start++)
        for (size_t i = start; i < count; i += STRIDE)
            add_stretch(self, cuts, list[i]);
}

/* Turns the circles by their crossings with the cuts. Returns the least of the cuts' `inner`. */
SIM_PORTABLE double add_cuts(const circles *self, const cut_list *cuts)
{
    int32_t inner[MOST_CUTS], outer[MOST_CUTS];
    uint64_t least = UINT64_MAX; /* as bits, whose minimum a compiler will vectorise */
    for (size_t k = 0; k < cuts->count; k++) {
        inner[k] = band_of(self, cuts->inner[k]);
        outer[k] = band_of(self, cuts->outer[k]);
        least = sim_bits_of(cuts->inner[k]) < least ? sim_bits_of(cuts->inner[k]) : least;
    }
    stretch list[MOST_STRETCHES + STRETCHES_AT_ONCE];
    size_t listed = 0;
    for (uint32_t k = 0; k < cuts->count; k++) {
        size_t first = self->first[inner[k]];
        const size_t end = self->first[outer[k] + 1];
        do {
            for (size_t i = 0; i < STRETCHES_AT_ONCE; i++)
                list[listed + i] = (stretch){k, (uint32_t)(first + i * SIM_LANES)};
            listed += sim_min_size((end - first + SIM_LANES - 1) / SIM_LANES, STRETCHES_AT_ONCE);
            first += (size_t)STRETCHES_AT_ONCE * SIM_LANES;
            if (listed >= MOST_STRETCHES) {
                add_stretches(self, cuts, list, listed);
                listed = 0;
            }
        } while (first < end);
    }
    add_stretches(self, cuts, list, listed);
    return sim_double_of(least);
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
 * -1 for a whole number of turns. */
SIM_PORTABLE void find_shares(const circles *self, const sim_batch *batch,
                              const sim_circle_workspace *room)
{
    const size_t count = batch->count;
    double *restrict squared = self->squared, *restrict curvature = self->curvature;
    for (size_t i = 0; i < count; i++) {
        curvature[i] = 1 / squared[i];
        squared[i] *= squared[i];
    }
    double clear = INFINITY;
    for (size_t next = 0; next < room->near.size;) {
        cut_list cuts;
        for (cuts.count = 0; next < room->near.size && cuts.count <= MOST_CUTS - 2 * SIM_RUN_EDGES;)
            cut_by_run(room->near.at[next++], batch->centre, &cuts);
        clear = sim_min(clear, add_cuts(self, &cuts));
    }
    double *cosine = self->cosine, *sine = self->sine;
#pragma GCC ivdep
    for (size_t i = 0; i < count; i++) {
        const double share = turn_of(cosine[i], sine[i]);
        const double sure = fabs(share - 0.5) > 0.5 - 1e-7 ? -1 : share;
        cosine[i] = squared[i] <= clear ? 1 : sure;
    }
}

SIM_FOR_EVERY_PATH(find_shares,
                   (const circles *self, const sim_batch *batch, const sim_circle_workspace *room),
                   self, batch, room)

static bool weigh_in_polygon(const sim_boundary *boundary, sim_batch *batch,
                             sim_circle_workspace *room, sim_error *err)
{
    circles self;
    if (!find_near_runs(boundary, batch, room, err))
        return false;
    if (room->near.size == 0 || batch->count == 0) {
        for (size_t i = 0; i < batch->count; i++)
            batch->weight[i] = 1;
        return true;
    }
    if (!sort_into_bands(&self, batch, room, err))
        return false;
    SIM_ON_PATH(batch->path, find_shares, &self, batch, room);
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
