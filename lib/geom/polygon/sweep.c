#include "geom/polygon/sweep.h"

/* Vertex i joins edges `before` and i. Edges are numbered from 1, as status are. */
typedef struct {
    sim_point at;
    uint32_t before, after;
} event;

/* A wall that opens the polygon has a trapezoid under way, from `since` and across to `partner`. */
typedef struct {
    double since;
    uint32_t partner, ring;
    bool standing;
} opening;

typedef struct {
    sim_sweep_status *status;
    sim_trapezoids *trapezoids;
    opening *openings;
    SIM_VECTOR(uint32_t) changed;   /* status that may have a new right-hand neighbour */
    const event *level, *level_end; /* the events on the sweeping line */
    sim_flaw flaw;
    double touched;   /* the height at which a ring last touched itself */
    uint32_t twisted; /* a ring that runs the wrong way, plus one, until it is seen to turn over */
    sim_error *err;
} sweep;

static int compare_events(const void *first, const void *second)
{
    const event *a = first, *b = second;
    if (a->at.y != b->at.y)
        return a->at.y < b->at.y ? -1 : 1;
    if (a->at.x != b->at.x)
        return a->at.x < b->at.x ? -1 : 1;
    return (a->after > b->after) - (a->after < b->after);
}

static void report(sweep *self, sim_shape_state state, sim_point place)
{
    if (state > self->flaw.state)
        self->flaw = (sim_flaw){state, place};
}

/* Two edges that meet at a point are a flaw only within one ring. */
static void report_meeting(sweep *self, uint32_t edge, uint32_t other, sim_point place)
{
    const uint32_t ring = self->openings[edge].ring;
    if (ring != self->openings[other].ring)
        return;
    report(self, SIM_SHAPE_TOUCHING, place);
    self->touched = place.y;
    if (self->twisted == ring + 1 && !self->flaw.crossing) {
        self->flaw.place = place;
        self->twisted = 0;
    }
}

static bool straddles(const sim_sweep_edge *edge, const sim_sweep_edge *line)
{
    return sim_orientation(line->bottom, line->top, edge->bottom) *
               sim_orientation(line->bottom, line->top, edge->top) <
           0;
}

static void report_if_crossing(sweep *self, uint32_t edge, uint32_t other)
{
    const sim_sweep_edge *a = &self->status->wall[edge], *b = &self->status->wall[other];
    if (self->flaw.crossing || !straddles(a, b) || !straddles(b, a))
        return;
    const double from = fabs(sim_twice_area(b->bottom, b->top, a->bottom));
    const double span = from + fabs(sim_twice_area(b->bottom, b->top, a->top));
    const double share = span > 0 ? from / span : 0;
    const sim_point place = {a->bottom.x + share * (a->top.x - a->bottom.x),
                             a->bottom.y + share * (a->top.y - a->bottom.y)};
    self->flaw = (sim_flaw){SIM_SHAPE_INVALID, place, true, {edge - 1, other - 1}};
}

static void list_events(sweep *self, const sim_shape *shape, event *events)
{
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        if (ring.size < 3)
            report(self, SIM_SHAPE_INVALID, shape->vertices.at[ring.first]);
        for (size_t i = ring.first, end = i + ring.size; i < end; i++) {
            const sim_point a = shape->vertices.at[i];
            const sim_point b = shape->vertices.at[i + 1 < end ? i + 1 : ring.first];
            const bool rising = a.y < b.y || (a.y == b.y && a.x < b.x);
            self->status->wall[i + 1] =
                rising ? (sim_sweep_edge){a, b, false} : (sim_sweep_edge){b, a, true};
            self->openings[i + 1].ring = (uint32_t)r;
            events[i] = (event){a, (uint32_t)(i > ring.first ? i : end), (uint32_t)i + 1};
        }
    }
    qsort(events, shape->vertices.size, sizeof *events, compare_events);
}

static double x_at(const sim_sweep_edge *wall, double y)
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
    const double y = self->status->y;
    self->openings[wall].partner = partner;
    self->openings[wall].since = y;
    if (!old.partner)
        return true;
    const sim_sweep_edge *left = &self->status->wall[wall],
                         *right = &self->status->wall[old.partner];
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
    return SIM_PUSH(self->changed, self->status->links[wall].neighbour[0], self->err) &&
           pair_with(self, wall, 0) && sim_sweep_status_remove(self->status, wall, self->err);
}

/* Whether a wall that starts on the sweeping line is to the right of a standing one. */
static bool right_of(sweep *self, uint32_t wall, uint32_t other)
{
    const sim_sweep_edge *fresh = &self->status->wall[wall], *standing = &self->status->wall[other];
    int turn = sim_orientation(standing->bottom, standing->top, fresh->bottom);
    if (turn == 0) {
        turn = sim_orientation(standing->bottom, standing->top, fresh->top);
        if (turn == 0)
            report(self, SIM_SHAPE_TOUCHING, fresh->bottom);
        else if (!sim_point_equal(fresh->bottom, standing->bottom))
            report_meeting(self, wall, other, fresh->bottom);
    }
    return turn == 0 ? fresh->opens : turn < 0;
}

static bool put_up(sweep *self, uint32_t wall)
{
    sim_sweep_status *status = self->status;
    uint32_t parent = 0;
    int side = 0;
    while (status->links[parent].child[side]) {
        parent = status->links[parent].child[side];
        side = right_of(self, wall, parent);
    }
    self->openings[wall].standing = true;
    return sim_sweep_status_insert(status, wall, parent, side, self->err) &&
           SIM_PUSH(self->changed, status->links[wall].neighbour[0], self->err) &&
           SIM_PUSH(self->changed, wall, self->err);
}

/* A level edge that crosses a wall starts at the last event on its left. Such a crossing always
 * makes a misfit, just above or just below. */
static void check_ledge(sweep *self, uint32_t wall)
{
    if (!wall || self->flaw.state != SIM_SHAPE_INVALID)
        return;
    const double x = x_at(&self->status->wall[wall], self->status->y);
    const event *last = self->level;
    for (size_t count = (size_t)(self->level_end - last); count > 1; count -= count / 2)
        last += last[count / 2].at.x < x ? count / 2 : 0;
    report_if_crossing(self, last->before, wall);
    report_if_crossing(self, last->after, wall);
}

/* Two neighbours both open the polygon, or both close it. The foot of the later stands for the
 * flaw's place, unless a crossing is found. */
static void report_misfit(sweep *self, uint32_t left, uint32_t right)
{
    const sim_sweep_edge *wall = self->status->wall;
    const uint32_t later =
        !left || (right && wall[right].bottom.y > wall[left].bottom.y) ? right : left;
    if (self->flaw.state != SIM_SHAPE_INVALID && self->touched != self->status->y)
        self->twisted = self->openings[later].ring + 1;
    report(self, SIM_SHAPE_INVALID, wall[later].bottom);
}

/* Walls must open and close by turns. If any two cross, the lowest such pair are neighbours just
 * below the crossing (Shamos and Hoey 1976). */
static void check_neighbours(sweep *self, uint32_t left, uint32_t right)
{
    const sim_sweep_edge *a = &self->status->wall[left], *b = &self->status->wall[right];
    if (a->opens != (right && !b->opens))
        report_misfit(self, left, right);
    check_ledge(self, left);
    check_ledge(self, right);
    if (!left || !right || sim_point_equal(a->top, b->top))
        return;
    const sim_point first_top = a->top.y <= b->top.y ? a->top : b->top;
    const int gap = a->top.y <= b->top.y ? sim_orientation(b->bottom, b->top, a->top)
                                         : -sim_orientation(a->bottom, a->top, b->top);
    if (gap == 0)
        report_meeting(self, left, right, first_top);
    if (gap < 0) {
        report(self, SIM_SHAPE_INVALID, first_top);
        report_if_crossing(self, left, right);
    }
}

static bool settle_changes(sweep *self)
{
    for (size_t i = 0; i < self->changed.size; i++) {
        const uint32_t wall = self->changed.at[i];
        if (wall && !self->openings[wall].standing)
            continue;
        const uint32_t right = self->status->links[wall].neighbour[1];
        check_neighbours(self, wall, right);
        if (self->status->wall[wall].opens && !pair_with(self, wall, right))
            return false;
    }
    self->changed.size = 0;
    return true;
}

/* Finds vertices that coincide or lie on a level edge, and level edges that run together. */
static void check_level(sweep *self)
{
    const sim_sweep_edge *wall = self->status->wall;
    uint32_t ledge = 0; /* the level edge so far that reaches furthest right */
    for (const event *here = self->level; here < self->level_end; here++) {
        if (here > self->level && here[-1].at.x == here->at.x)
            report_meeting(self, here[-1].after, here->after, here->at);
        if (ledge && wall[ledge].top.x > here->at.x && wall[ledge].bottom.x < here->at.x)
            report_meeting(self, ledge, here->after, here->at);
        for (int i = 0; i < 2; i++) {
            const uint32_t edge = i ? here->after : here->before;
            if (wall[edge].top.y != wall[edge].bottom.y || wall[edge].top.x == here->at.x)
                continue;
            if (ledge && wall[ledge].top.x > here->at.x)
                report(self, SIM_SHAPE_TOUCHING, here->at);
            ledge = ledge && wall[ledge].top.x > wall[edge].top.x ? ledge : edge;
        }
    }
}

/* Events at one height: status end, then others start, and then neighbours are compared. */
static bool pass_level(sweep *self, const event *events, size_t count)
{
    const double y = self->status->y = events->at.y;
    self->level = events;
    self->level_end = events + count;
    if (count > 1)
        check_level(self);
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->status->wall[edge].bottom.y < y && !take_down(self, edge))
            return false;
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->status->wall[edge].top.y > y && !put_up(self, edge))
            return false;
    }
    return settle_changes(self);
}

bool sim_sweep_flaw(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
                    sim_flaw *flaw, sim_error *err)
{
    const size_t count = shape->vertices.size;
    if (count > SIM_MAX_VERTICES)
        return sim_fail(err, "the polygon has more than %d vertices", SIM_MAX_VERTICES);
    sweep self = {status, trapezoids, SIM_NEW(opening, count + 1, err), .touched = NAN, .err = err};
    event *events = SIM_NEW(event, count, err);
    bool ok = self.openings && events && sim_sweep_status_init(status, count, err) &&
              SIM_RESERVE(*trapezoids, trapezoids->size + count, err);
    if (ok)
        list_events(&self, shape, events);
    for (size_t i = 0, end = 0; ok && i < count && !self.flaw.crossing; i = end) {
        while (end < count && events[end].at.y == events[i].at.y)
            end++;
        ok = pass_level(&self, events + i, end - i);
    }
    free(events);
    free(self.openings);
    free(self.changed.at);
    *flaw = self.flaw;
    return ok && sim_sweep_status_seal(status, err);
}

bool sim_sweep(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
               sim_shape_state *state, sim_error *err)
{
    sim_flaw flaw = {0};
    const bool ok = sim_sweep_flaw(shape, status, trapezoids, &flaw, err);
    *state = flaw.state;
    return ok;
}
