#include "geom/sweep.h"

/* Vertex i joins edges `before` and i. Edges are numbered from 1, as walls are. */
typedef struct {
    sim_point at;
    uint32_t before, after;
} event;

/* A wall that opens the polygon has a trapezoid under way, from `since` and across to `partner`. */
typedef struct {
    double since;
    uint32_t partner;
    bool standing;
} opening;

typedef struct {
    sim_walls *walls;
    sim_trapezoids *trapezoids;
    opening *openings;
    SIM_VECTOR(uint32_t) changed; /* walls that may have a new right-hand neighbour */
    sim_shape_state state;
    sim_error *err;
} sweep;

static int compare_events(const void *first, const void *second)
{
    const event *a = first, *b = second;
    if (a->at.y != b->at.y)
        return a->at.y < b->at.y ? -1 : 1;
    return (a->at.x > b->at.x) - (a->at.x < b->at.x);
}

static void report(sweep *self, sim_shape_state state)
{
    self->state = state > self->state ? state : self->state;
}

static void list_events(sweep *self, const sim_shape *shape, event *events)
{
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        if (sim_ring_area(shape, r) == 0)
            report(self, SIM_SHAPE_TANGLED);
        for (size_t i = ring.first, end = i + ring.size; i < end; i++) {
            const sim_point a = shape->vertices.at[i];
            const sim_point b = shape->vertices.at[i + 1 < end ? i + 1 : ring.first];
            const bool rising = a.y < b.y || (a.y == b.y && a.x < b.x);
            self->walls->wall[i + 1] = rising ? (sim_wall){a, b, false} : (sim_wall){b, a, true};
            events[i] = (event){a, (uint32_t)(i > ring.first ? i : end), (uint32_t)i + 1};
        }
    }
    qsort(events, shape->vertices.size, sizeof *events, compare_events);
}

static double x_at(const sim_wall *wall, double y)
{
    if (y == wall->top.y)
        return wall->top.x;
    const double share = (y - wall->bottom.y) / (wall->top.y - wall->bottom.y);
    return wall->bottom.x + share * (wall->top.x - wall->bottom.x);
}

/* Ends the wall's trapezoid, if it has one, and starts the next. */
static bool pair_with(sweep *self, uint32_t wall, uint32_t partner)
{
    const opening old = self->openings[wall];
    if (old.partner == partner)
        return true;
    const double y = self->walls->y;
    self->openings[wall].partner = partner;
    self->openings[wall].since = y;
    if (!old.partner)
        return true;
    const sim_wall *left = &self->walls->wall[wall], *right = &self->walls->wall[old.partner];
    const double lower = x_at(left, old.since), upper = x_at(left, y);
    const sim_trapezoid piece = {
        .y = old.since,
        .height = y - old.since,
        .x = lower,
        .slide = upper - lower,
        .bottom = sim_max(x_at(right, old.since) - lower, 0),
        .top = sim_max(x_at(right, y) - upper, 0),
    };
    return sim_trapezoid_area(&piece) == 0 || SIM_PUSH(*self->trapezoids, piece, self->err);
}

static bool take_down(sweep *self, uint32_t wall)
{
    self->openings[wall].standing = false;
    return SIM_PUSH(self->changed, self->walls->links[wall].neighbour[0], self->err) &&
           pair_with(self, wall, 0) && sim_walls_remove(self->walls, wall, self->err);
}

/* Whether a wall that starts on the sweeping line is to the right of a standing one. */
static bool right_of(sweep *self, const sim_wall *fresh, const sim_wall *standing)
{
    int turn = sim_orientation(standing->bottom, standing->top, fresh->bottom);
    if (turn == 0) {
        turn = sim_orientation(standing->bottom, standing->top, fresh->top);
        if (turn == 0 || !sim_point_equal(fresh->bottom, standing->bottom))
            report(self, SIM_SHAPE_TOUCHING);
    }
    return turn == 0 ? fresh->opens : turn < 0;
}

static bool put_up(sweep *self, uint32_t wall)
{
    sim_walls *walls = self->walls;
    uint32_t parent = 0;
    int side = 0;
    while (walls->links[parent].child[side]) {
        parent = walls->links[parent].child[side];
        side = right_of(self, &walls->wall[wall], &walls->wall[parent]);
    }
    self->openings[wall].standing = true;
    return sim_walls_insert(walls, wall, parent, side, self->err) &&
           SIM_PUSH(self->changed, walls->links[wall].neighbour[0], self->err) &&
           SIM_PUSH(self->changed, wall, self->err);
}

/* Walls must open and close by turns. If any two cross, the lowest such pair are neighbours just
 * below the crossing (Shamos and Hoey 1976). */
static void check_neighbours(sweep *self, uint32_t left, uint32_t right)
{
    const sim_wall *a = &self->walls->wall[left], *b = &self->walls->wall[right];
    if (a->opens != (right && !b->opens))
        report(self, SIM_SHAPE_TANGLED);
    if (!left || !right || sim_point_equal(a->top, b->top))
        return;
    const int gap = a->top.y <= b->top.y ? sim_orientation(b->bottom, b->top, a->top)
                                         : -sim_orientation(a->bottom, a->top, b->top);
    if (gap <= 0)
        report(self, gap < 0 ? SIM_SHAPE_TANGLED : SIM_SHAPE_TOUCHING);
}

static bool settle_changes(sweep *self)
{
    for (size_t i = 0; i < self->changed.size; i++) {
        const uint32_t wall = self->changed.at[i];
        if (wall && !self->openings[wall].standing)
            continue;
        const uint32_t right = self->walls->links[wall].neighbour[1];
        check_neighbours(self, wall, right);
        if (self->walls->wall[wall].opens && !pair_with(self, wall, right))
            return false;
    }
    self->changed.size = 0;
    return true;
}

/* Two vertices in one place touch, and so does a vertex that lies on a level edge. */
static void check_level(sweep *self, const event *here, const event *next)
{
    if (here->at.x == next->at.x)
        report(self, SIM_SHAPE_TOUCHING);
    for (int i = 0; i < 2; i++) {
        const sim_wall *edge = &self->walls->wall[i ? here->after : here->before];
        if (edge->top.y == edge->bottom.y && edge->top.x > next->at.x)
            report(self, SIM_SHAPE_TOUCHING);
    }
}

/* Events at one height: walls end, then others start, and then neighbours are compared. */
static bool pass_level(sweep *self, const event *events, size_t count)
{
    const double y = self->walls->y = events->at.y;
    for (size_t i = 1; i < count; i++)
        check_level(self, &events[i - 1], &events[i]);
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->walls->wall[edge].bottom.y < y && !take_down(self, edge))
            return false;
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->walls->wall[edge].top.y > y && !put_up(self, edge))
            return false;
    }
    return settle_changes(self);
}

bool sim_sweep(const sim_shape *shape, sim_walls *walls, sim_trapezoids *trapezoids,
               sim_shape_state *state, sim_error *err)
{
    const size_t count = shape->vertices.size;
    if (count > SIM_MAX_VERTICES)
        return sim_fail(err, "the polygon has more than %d vertices", SIM_MAX_VERTICES);
    sweep self = {walls, trapezoids, SIM_NEW(opening, count + 1, err), .err = err};
    event *events = SIM_NEW(event, count, err);
    bool ok = self.openings && events && sim_walls_init(walls, count, err);
    if (ok)
        list_events(&self, shape, events);
    for (size_t i = 0, end = 0; ok && i < count && self.state != SIM_SHAPE_TANGLED; i = end) {
        while (end < count && events[end].at.y == events[i].at.y)
            end++;
        ok = pass_level(&self, events + i, end - i);
    }
    free(events);
    free(self.openings);
    free(self.changed.at);
    *state = self.state;
    return ok && sim_walls_seal(walls, err);
}
