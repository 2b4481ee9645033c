#include "geom/polygon/sweep.h"

/* A vertex, with the edges that end and start at it. Edges are numbered from 1. */
typedef struct {
    sim_point at;
    uint32_t before, after;
} event;

/* What the sweep knows of an edge. If the polygon lies on its right, it has a trapezoid under way,
 * from the height `since` and across to the edge `partner`. */
typedef struct {
    double since;
    uint32_t partner, ring;
    bool active; /* it is in the status */
} edge_state;

typedef struct {
    sim_sweep_status *status;
    sim_trapezoids *trapezoids;
    edge_state *states;
    SIM_VECTOR(uint32_t) changed;       /* edges that may have a new right-hand neighbour */
    const event *current, *current_end; /* the events on the sweeping line */
    sim_flaw flaw;
    double touched;    /* the height at which a ring last touched itself */
    uint32_t reversed; /* a ring that runs the wrong way, plus one, until it is seen to turn over */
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
static void report_contact(sweep *self, uint32_t edge, uint32_t other, sim_point place)
{
    const uint32_t ring = self->states[edge].ring;
    if (ring != self->states[other].ring)
        return;
    report(self, SIM_SHAPE_TOUCHING, place);
    self->touched = place.y;
    if (self->reversed == ring + 1 && !self->flaw.crossing) {
        self->flaw.place = place;
        self->reversed = 0;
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
    const sim_sweep_edge *a = &self->status->edges[edge], *b = &self->status->edges[other];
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
            self->status->edges[i + 1] =
                rising ? (sim_sweep_edge){a, b, false} : (sim_sweep_edge){b, a, true};
            self->states[i + 1].ring = (uint32_t)r;
            events[i] = (event){a, (uint32_t)(i > ring.first ? i : end), (uint32_t)i + 1};
        }
    }
    qsort(events, shape->vertices.size, sizeof *events, compare_events);
}

static double x_at(const sim_sweep_edge *edge, double y)
{
    if (y == edge->top.y)
        return edge->top.x;
    const double share = (y - edge->bottom.y) / (edge->top.y - edge->bottom.y);
    return edge->bottom.x + share * (edge->top.x - edge->bottom.x);
}

/* Ends the edge's trapezoid, if it has one, and starts the next. */
static bool pair_with(sweep *self, uint32_t edge, uint32_t partner)
{
    const edge_state old = self->states[edge];
    if (old.partner == partner)
        return true;
    const double y = self->status->y;
    self->states[edge].partner = partner;
    self->states[edge].since = y;
    if (!old.partner)
        return true;
    const sim_sweep_edge *left = &self->status->edges[edge],
                         *right = &self->status->edges[old.partner];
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

static bool remove_edge(sweep *self, uint32_t edge)
{
    self->states[edge].active = false;
    return SIM_PUSH(self->changed, self->status->links[edge].neighbour[0], self->err) &&
           pair_with(self, edge, 0) && sim_sweep_status_remove(self->status, edge, self->err);
}

/* Whether an edge that starts on the sweeping line is to the right of an active one. */
static bool right_of(sweep *self, uint32_t edge, uint32_t other)
{
    const sim_sweep_edge *entering = &self->status->edges[edge],
                         *active = &self->status->edges[other];
    int turn = sim_orientation(active->bottom, active->top, entering->bottom);
    if (turn == 0) {
        turn = sim_orientation(active->bottom, active->top, entering->top);
        if (turn == 0)
            report(self, SIM_SHAPE_TOUCHING, entering->bottom);
        else if (!sim_point_equal(entering->bottom, active->bottom))
            report_contact(self, edge, other, entering->bottom);
    }
    return turn == 0 ? entering->opens : turn < 0;
}

static bool insert_edge(sweep *self, uint32_t edge)
{
    sim_sweep_status *status = self->status;
    uint32_t parent = 0;
    int side = 0;
    while (status->links[parent].child[side]) {
        parent = status->links[parent].child[side];
        side = right_of(self, edge, parent);
    }
    self->states[edge].active = true;
    return sim_sweep_status_insert(status, edge, parent, side, self->err) &&
           SIM_PUSH(self->changed, status->links[edge].neighbour[0], self->err) &&
           SIM_PUSH(self->changed, edge, self->err);
}

/* Looks for a horizontal edge that crosses this one. It would start at the last event on the left.
 * Such a crossing always upsets the parity of the edges, just above or just below. */
static void check_horizontal_crossing(sweep *self, uint32_t edge)
{
    if (!edge || self->flaw.state != SIM_SHAPE_INVALID)
        return;
    const double x = x_at(&self->status->edges[edge], self->status->y);
    const event *last = self->current;
    for (size_t count = (size_t)(self->current_end - last); count > 1; count -= count / 2)
        last += last[count / 2].at.x < x ? count / 2 : 0;
    report_if_crossing(self, last->before, edge);
    report_if_crossing(self, last->after, edge);
}

/* Reports two neighbours that both open the polygon, or both close it. The foot of the later stands
 * for the flaw's place, unless a crossing is found. */
static void report_parity(sweep *self, uint32_t left, uint32_t right)
{
    const sim_sweep_edge *edges = self->status->edges;
    const uint32_t later =
        !left || (right && edges[right].bottom.y > edges[left].bottom.y) ? right : left;
    if (self->flaw.state != SIM_SHAPE_INVALID && self->touched != self->status->y)
        self->reversed = self->states[later].ring + 1;
    report(self, SIM_SHAPE_INVALID, edges[later].bottom);
}

/* From left to right, edges must open and close the polygon by turns. If any two cross, the lowest
 * such pair are neighbours just below the crossing (Shamos and Hoey 1976). */
static void check_neighbours(sweep *self, uint32_t left, uint32_t right)
{
    const sim_sweep_edge *a = &self->status->edges[left], *b = &self->status->edges[right];
    if (a->opens != (right && !b->opens))
        report_parity(self, left, right);
    check_horizontal_crossing(self, left);
    check_horizontal_crossing(self, right);
    if (!left || !right || sim_point_equal(a->top, b->top))
        return;
    const sim_point first_top = a->top.y <= b->top.y ? a->top : b->top;
    const int gap = a->top.y <= b->top.y ? sim_orientation(b->bottom, b->top, a->top)
                                         : -sim_orientation(a->bottom, a->top, b->top);
    if (gap == 0)
        report_contact(self, left, right, first_top);
    if (gap < 0) {
        report(self, SIM_SHAPE_INVALID, first_top);
        report_if_crossing(self, left, right);
    }
}

/* Checks each new pair of neighbours, and starts the trapezoids between them. */
static bool handle_changes(sweep *self)
{
    for (size_t i = 0; i < self->changed.size; i++) {
        const uint32_t edge = self->changed.at[i];
        if (edge && !self->states[edge].active)
            continue;
        const uint32_t right = self->status->links[edge].neighbour[1];
        check_neighbours(self, edge, right);
        if (self->status->edges[edge].opens && !pair_with(self, edge, right))
            return false;
    }
    self->changed.size = 0;
    return true;
}

/* Finds vertices that coincide or lie on a horizontal edge, and horizontal edges that
 * run together. */
static void check_sweep_line(sweep *self)
{
    const sim_sweep_edge *edges = self->status->edges;
    uint32_t horizontal = 0; /* the horizontal edge so far that reaches furthest right */
    for (const event *here = self->current; here < self->current_end; here++) {
        if (here > self->current && here[-1].at.x == here->at.x)
            report_contact(self, here[-1].after, here->after, here->at);
        if (horizontal && edges[horizontal].top.x > here->at.x &&
            edges[horizontal].bottom.x < here->at.x)
            report_contact(self, horizontal, here->after, here->at);
        for (int i = 0; i < 2; i++) {
            const uint32_t edge = i ? here->after : here->before;
            if (edges[edge].top.y != edges[edge].bottom.y || edges[edge].top.x == here->at.x)
                continue;
            if (horizontal && edges[horizontal].top.x > here->at.x)
                report(self, SIM_SHAPE_TOUCHING, here->at);
            horizontal =
                horizontal && edges[horizontal].top.x > edges[edge].top.x ? horizontal : edge;
        }
    }
}

/* Handles the events at one height: edges end, then others start, and then neighbours
 * are compared. */
static bool handle_events(sweep *self, const event *events, size_t count)
{
    const double y = self->status->y = events->at.y;
    self->current = events;
    self->current_end = events + count;
    if (count > 1)
        check_sweep_line(self);
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->status->edges[edge].bottom.y < y && !remove_edge(self, edge))
            return false;
    }
    for (size_t i = 0; i < 2 * count; i++) {
        const uint32_t edge = i % 2 ? events[i / 2].after : events[i / 2].before;
        if (self->status->edges[edge].top.y > y && !insert_edge(self, edge))
            return false;
    }
    return handle_changes(self);
}

bool sim_sweep_flaw(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
                    sim_flaw *flaw, sim_error *err)
{
    const size_t count = shape->vertices.size;
    if (count > SIM_MAX_VERTICES)
        return sim_fail(err, "the polygon has more than %d vertices", SIM_MAX_VERTICES);
    sweep self = {status, trapezoids, SIM_NEW(edge_state, count + 1, err), .touched = NAN,
                  .err = err};
    event *events = SIM_NEW(event, count, err);
    bool ok = self.states && events && sim_sweep_status_init(status, count, err) &&
              SIM_RESERVE(*trapezoids, trapezoids->size + count, err);
    if (ok)
        list_events(&self, shape, events);
    for (size_t i = 0, end = 0; ok && i < count && !self.flaw.crossing; i = end) {
        while (end < count && events[end].at.y == events[i].at.y)
            end++;
        ok = handle_events(&self, events + i, end - i);
    }
    free(events);
    free(self.states);
    free(self.changed.at);
    *flaw = self.flaw;
    return ok && sim_sweep_status_finish(status, err);
}

bool sim_sweep(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
               sim_shape_state *state, sim_error *err)
{
    sim_flaw flaw = {0};
    const bool ok = sim_sweep_flaw(shape, status, trapezoids, &flaw, err);
    *state = flaw.state;
    return ok;
}
