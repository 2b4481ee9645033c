/* A boundary is followed by always taking the sharpest turn to the left, which keeps apart pieces
 * that only touch. Whenever it comes back to a vertex, the loop is cut off as a ring of its own. */
#include "geom/window/trace_boundary.h"

#include "geom/index/tile_index.h"

enum { FIRST_SLOTS = 64, MOST_ARCS = 1 << 30 };

/* Vertices are hashed by the square that they lie in, whose side is this many times the slack. */
#define SQUARE 256.0

bool sim_arcs_clear(sim_arcs *arcs, double slack, sim_error *err)
{
    arcs->slack = slack;
    arcs->vertices.size = arcs->arcs.size = 0;
    if (!SIM_RESERVE(arcs->slots, FIRST_SLOTS, err))
        return false;
    arcs->slots.size = FIRST_SLOTS;
    memset(arcs->slots.at, 0, FIRST_SLOTS * sizeof *arcs->slots.at);
    return SIM_PUSH(arcs->vertices, (sim_arc_vertex){0}, err) &&
           SIM_PUSH(arcs->arcs, (sim_arc){0}, err);
}

void sim_arcs_free(sim_arcs *arcs)
{
    free(arcs->vertices.at);
    free(arcs->arcs.at);
    free(arcs->slots.at);
    *arcs = (sim_arcs){0};
}

/* The column or row of squares that holds a coordinate. The offset keeps 0 away from a border. */
static int64_t square_of(const sim_arcs *self, double value)
{
    return sim_floor(sim_clamp(value / (SQUARE * self->slack) + 0.5, -0x1p62, 0x1p62));
}

/* The slot of a vertex near p among those of the given square, or else an empty one. */
static uint32_t *probe(const sim_arcs *self, int64_t column, int64_t row, sim_point p)
{
    for (size_t i = sim_mix(sim_mix((uint64_t)column) + (uint64_t)row);; i++) {
        uint32_t *slot = &self->slots.at[i & (self->slots.size - 1)];
        const sim_point at = self->vertices.at[*slot].at;
        if (!*slot || (fabs(at.x - p.x) <= self->slack && fabs(at.y - p.y) <= self->slack))
            return slot;
    }
}

static void enter(sim_arcs *self, uint32_t vertex)
{
    const sim_point p = self->vertices.at[vertex].at;
    *probe(self, square_of(self, p.x), square_of(self, p.y), (sim_point){NAN, NAN}) = vertex;
}

static bool make_room(sim_arcs *self, sim_error *err)
{
    if (2 * self->vertices.size < self->slots.size)
        return true;
    if (!SIM_RESERVE(self->slots, 4 * self->slots.size, err))
        return false;
    self->slots.size *= 4;
    memset(self->slots.at, 0, self->slots.size * sizeof *self->slots.at);
    for (uint32_t vertex = 1; vertex < self->vertices.size; vertex++)
        enter(self, vertex);
    return true;
}

/* The number of the vertex at p, which is new if none is within the slack. 0 means failure. */
static uint32_t vertex_at(sim_arcs *self, sim_point p, sim_error *err)
{
    const double s = self->slack;
    for (int64_t column = square_of(self, p.x - s); column <= square_of(self, p.x + s); column++)
        for (int64_t row = square_of(self, p.y - s); row <= square_of(self, p.y + s); row++) {
            const uint32_t found = *probe(self, column, row, p);
            if (found)
                return found;
        }
    const uint32_t vertex = (uint32_t)self->vertices.size;
    if (!make_room(self, err) || !SIM_PUSH(self->vertices, (sim_arc_vertex){p}, err))
        return 0;
    enter(self, vertex);
    return vertex;
}

bool sim_arcs_add(sim_arcs *arcs, sim_point from, sim_point to, sim_error *err)
{
    if (arcs->arcs.size > MOST_ARCS)
        return sim_fail(err, "the boundary has more than %d edges", MOST_ARCS);
    const uint32_t a = vertex_at(arcs, from, err), b = a ? vertex_at(arcs, to, err) : 0;
    if (!b || a == b)
        return b;
    for (uint32_t *link = &arcs->vertices.at[b].first_arc; *link;
         link = &arcs->arcs.at[*link].sibling) {
        sim_arc *opposite = &arcs->arcs.at[*link];
        if (opposite->to == a) {
            *link = opposite->sibling;
            *opposite = (sim_arc){0};
            return true;
        }
    }
    const sim_arc arc = {a, b, arcs->vertices.at[a].first_arc};
    arcs->vertices.at[a].first_arc = (uint32_t)arcs->arcs.size;
    return SIM_PUSH(arcs->arcs, arc, err);
}

static double left_turn(const sim_arcs *self, const sim_arc *in, uint32_t out)
{
    const sim_point a = self->vertices.at[in->from].at, b = self->vertices.at[in->to].at,
                    c = self->vertices.at[self->arcs.at[out].to].at;
    return atan2((b.x - a.x) * (c.y - b.y) - (b.y - a.y) * (c.x - b.x),
                 (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y));
}

/* Sets an arc's successor to the sharpest left turn. The successor leaves its vertex's list, so
 * none is chosen twice. */
static void choose_next(sim_arcs *self, sim_arc *arc)
{
    uint32_t *best = &self->vertices.at[arc->to].first_arc;
    for (uint32_t *link = &self->arcs.at[*best].sibling; *link;
         link = &self->arcs.at[*link].sibling)
        if (left_turn(self, arc, *link) > left_turn(self, arc, *best))
            best = link;
    arc->next = *best;
    *best = self->arcs.at[*best].sibling;
}

typedef SIM_VECTOR(uint32_t) path;

/* Adds the loop of `count` vertices to the rings, unless it is a sliver. */
static bool add_loop(const sim_arcs *self, const uint32_t *loop, size_t count, sim_shape *rings,
                     sim_error *err)
{
    const sim_arc_vertex *v = self->vertices.at;
    const sim_point origin = v[loop[0]].at;
    const size_t first = rings->vertices.size;
    double twice_area = 0, length = 0;
    for (size_t i = 0; i < count; i++) {
        const sim_point a = v[loop[(i ? i : count) - 1]].at, b = v[loop[i]].at,
                        c = v[loop[i + 1 < count ? i + 1 : 0]].at;
        twice_area += sim_twice_area(origin, a, b);
        length += fabs(b.x - a.x) + fabs(b.y - a.y);
        if ((!self->tidy || sim_orientation(a, b, c) != 0) && !SIM_PUSH(rings->vertices, b, err))
            return false;
    }
    if (fabs(twice_area) > self->slack * length && rings->vertices.size >= first + 3)
        return sim_shape_close(rings, twice_area < 0, err);
    rings->vertices.size = first;
    return true;
}

/* Extends the path to a vertex. If it has been there before, the loop since then becomes a ring. */
static bool step_to(sim_arcs *self, uint32_t vertex, path *walked, sim_shape *rings, sim_error *err)
{
    const size_t depth = self->vertices.at[vertex].depth;
    if (depth >= walked->size || walked->at[depth] != vertex) {
        self->vertices.at[vertex].depth = (uint32_t)walked->size;
        return SIM_PUSH(*walked, vertex, err);
    }
    const size_t count = walked->size - depth;
    walked->size = depth + 1;
    return add_loop(self, walked->at + depth, count, rings, err);
}

static bool trace_rings(sim_arcs *self, sim_shape *rings, sim_error *err)
{
    for (size_t i = 1; i < self->arcs.size; i++)
        if (self->arcs.at[i].to)
            choose_next(self, &self->arcs.at[i]);
    path walked = {0};
    bool ok = true;
    for (size_t i = 1; ok && i < self->arcs.size; i++) {
        sim_arc *arc = &self->arcs.at[i];
        ok = !arc->to || step_to(self, arc->from, &walked, rings, err);
        for (; ok && arc->to; arc = &self->arcs.at[arc->next]) {
            ok = step_to(self, arc->to, &walked, rings, err);
            arc->from = arc->to = 0;
        }
        walked.size = 0;
    }
    free(walked.at);
    return ok;
}

/* One ring of a shape, borrowed. */
static sim_shape ring_alone(const sim_shape *shape, size_t ring)
{
    return (sim_shape){shape->vertices, {&shape->rings.at[ring], 1}};
}

typedef struct {
    double area;
    size_t next; /* in the list that runs from a shell through its holes; 0 ends it */
} nesting;

/* The least shell that holds a hole. Of those whose boxes do, the largest, which may have very many
 * vertices, is never tested: it is what remains. SIZE_MAX if there is none. */
static size_t shell_around(const sim_shape *rings, const sim_boxtree *tree, const sim_bounds *box,
                           const nesting *nests, size_t hole)
{
    const sim_point *v = rings->vertices.at + rings->rings.at[hole].first;
    const sim_point p = {(v[0].x + v[1].x) / 2, (v[0].y + v[1].y) / 2};
    size_t largest = SIZE_MAX, least = SIZE_MAX;
    bool near;
    for (size_t i = 0; i < tree->size; i = sim_boxtree_next(tree, i, near)) {
        size_t shell = tree->nodes[i].item;
        near = sim_bounds_cover(&tree->nodes[i].box, box);
        if (!near || !sim_boxtree_is_leaf(tree, i) || rings->rings.at[shell].hole)
            continue;
        if (largest == SIZE_MAX || nests[shell].area > nests[largest].area) {
            const size_t smaller = largest;
            largest = shell;
            shell = smaller;
        }
        if (shell == SIZE_MAX || (least != SIZE_MAX && nests[shell].area >= nests[least].area))
            continue;
        const sim_shape outline = ring_alone(rings, shell);
        least = sim_shape_contains(&outline, p, 0) ? shell : least;
    }
    return least == SIZE_MAX ? largest : least;
}

static bool nest(const sim_shape *rings, nesting *nests, sim_error *err)
{
    const size_t count = rings->rings.size;
    sim_bounds *boxes = SIM_NEW(sim_bounds, count, err);
    for (size_t r = 0; boxes && r < count; r++) {
        const sim_ring ring = rings->rings.at[r];
        const sim_shape vertices = {{rings->vertices.at + ring.first, ring.size}};
        sim_shape_bounds(&vertices, boxes[r].lo, boxes[r].hi);
        nests[r].area = sim_ring_area(rings, r);
    }
    sim_boxtree tree = {0};
    const bool ok = boxes && sim_boxtree_init(&tree, boxes, count, err);
    for (size_t r = count; ok && r-- > 0;) {
        const size_t shell =
            rings->rings.at[r].hole ? shell_around(rings, &tree, &boxes[r], nests, r) : SIZE_MAX;
        if (shell != SIZE_MAX) {
            nests[r].next = nests[shell].next;
            nests[shell].next = r + 1;
        }
    }
    free(tree.nodes);
    free(boxes);
    return ok;
}

bool sim_arcs_trace(sim_arcs *arcs, sim_shape *shape, sim_error *err)
{
    sim_shape rings = {0};
    nesting *nests =
        trace_rings(arcs, &rings, err) ? SIM_NEW(nesting, rings.rings.size, err) : NULL;
    bool ok = nests && nest(&rings, nests, err);
    for (size_t shell = 0; ok && shell < rings.rings.size; shell++)
        for (size_t r = rings.rings.at[shell].hole ? 0 : shell + 1; ok && r;
             r = nests[r - 1].next) {
            const sim_shape ring = ring_alone(&rings, r - 1);
            ok = sim_shape_append(shape, &ring, err);
        }
    free(nests);
    sim_shape_free(&rings);
    return ok;
}
