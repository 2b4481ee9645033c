/* By Green's theorem, the area common to two regions is the integral of x dy along the parts of
 * each one's boundary that lie in the other. A ring goes in and out where it crosses the other
 * boundary, so the integral is a sum over the crossings, in any order, of the integral up to there,
 * plus the ring's whole area if it starts inside. */
#include "stat/covariance.h"

struct sim_closed_ring {
    sim_point start;
    double area;
};

/* A strip that holds a run of edges, which fits a slanting run far better than a box does. Its
 * points have cross(along, point - origin) from `least` to `most`. */
struct sim_run_strip {
    sim_point origin, along;
    double least, most;
};

/* A mask is quicker done by its bits than by its edges, up to this many words for each edge. */
enum { WORDS_PER_EDGE = 8 };

/* From one point to a shifted other. The shift comes last, as the coordinates
 * may be far larger than the window. */
static sim_point offset(sim_point from, sim_point to, sim_point shift)
{
    return (sim_point){to.x - from.x + shift.x, to.y - from.y + shift.y};
}

static double cross(sim_point a, sim_point b)
{
    return a.x * b.y - a.y * b.x;
}

/* The integral of x dy along a step from a, with x taken from the window's left side. */
static double sweep(const sim_window *window, sim_point a, double dx, double dy)
{
    return (a.x - window->lo[0] + dx / 2) * dy;
}

static bool sweep_rings(sim_set_covariance *self, sim_error *err)
{
    const sim_boundary *boundary = self->boundary;
    if (!(self->swept = SIM_NEW(double, boundary->edges.size, err)))
        return false;
    struct sim_closed_ring ring = {boundary->edges.at->start};
    for (size_t i = 0; i < boundary->edges.size; i++) {
        const sim_point a = boundary->edges.at[i].start, b = boundary->edges.at[i].end;
        self->swept[i] = ring.area;
        ring.area += sweep(boundary->window, a, b.x - a.x, b.y - a.y);
        if (b.x != ring.start.x || b.y != ring.start.y)
            continue;
        if (!SIM_PUSH(self->rings, ring, err))
            return false;
        ring = (struct sim_closed_ring){boundary->edges.at[(i + 1) % boundary->edges.size].start};
    }
    return true;
}

static bool fit_strips(sim_set_covariance *self, sim_error *err)
{
    const sim_boundary *boundary = self->boundary;
    self->strips = SIM_NEW(struct sim_run_strip, boundary->runs.size, err);
    for (size_t k = 0; self->strips && k < boundary->runs.size; k++) {
        const sim_edge_run run = boundary->runs.at[k];
        const sim_point origin = boundary->edges.at[run.first].start, none = {0};
        struct sim_run_strip *strip = &self->strips[k];
        *strip = (struct sim_run_strip){origin,
                                        offset(origin, boundary->edges.at[run.end - 1].end, none)};
        for (size_t i = run.first; i < run.end; i++) {
            const double side =
                cross(strip->along, offset(origin, boundary->edges.at[i].end, none));
            strip->least = sim_min(strip->least, side);
            strip->most = sim_max(strip->most, side);
        }
    }
    return self->strips;
}

/* Each row ends with a word of zeros, so that it can be read from any bit on. */
static bool pack_bits(sim_set_covariance *self, const sim_image *mask, sim_error *err)
{
    self->words = mask->size[0] / 64 + 2;
    self->bits = SIM_NEW(uint64_t, self->words * mask->size[1], err);
    for (size_t row = 0; self->bits && row < mask->size[1]; row++)
        for (size_t i = 0; i < mask->size[0]; i++)
            self->bits[row * self->words + i / 64] |=
                (uint64_t)!isnan(mask->value[row * mask->size[0] + i]) << i % 64;
    return self->bits;
}

bool sim_set_covariance_init(sim_set_covariance *self, const sim_boundary *boundary, sim_error *err)
{
    const sim_window *window = boundary->window;
    self->boundary = boundary;
    return window->kind == SIM_MASK &&
                   sim_image_pixels(window->mask) / 64 <= WORDS_PER_EDGE * boundary->edges.size
               ? pack_bits(self, window->mask, err)
               : sweep_rings(self, err) && fit_strips(self, err);
}

void sim_set_covariance_free(sim_set_covariance *self)
{
    free(self->swept);
    free(self->rings.at);
    free(self->strips);
    free(self->bits);
}

/* Unlike the built-in function, this vectorises on any processor. */
static uint64_t count_bits(uint64_t word)
{
    word -= word >> 1 & 0x5555555555555555;
    word = (word & 0x3333333333333333) + (word >> 2 & 0x3333333333333333);
    word = (word + (word >> 4)) & 0x0f0f0f0f0f0f0f0f;
    word += word >> 8;
    word += word >> 16;
    return (word + (word >> 32)) & 127;
}

static double common_pixels(const sim_set_covariance *self, sim_point shift, double *work)
{
    const sim_image *mask = self->boundary->window->mask;
    const double width = sim_image_step(mask, 0), height = sim_image_step(mask, 1);
    const size_t across = (size_t)round(fabs(shift.x) / width), bit = across % 64;
    const size_t up = (size_t)round(fabs(shift.y) / height), words = self->words;
    const bool rising = (shift.x < 0) == (shift.y < 0);
    uint64_t count = 0;
    for (size_t row = 0; across < mask->size[0] && row + up < mask->size[1]; row++) {
        const uint64_t *left = self->bits + (rising ? row : row + up) * words;
        const uint64_t *right = self->bits + (rising ? row + up : row) * words + across / 64;
        for (size_t i = 0; i < words - 1 - across / 64; i++)
            count += count_bits(left[i] & (right[i] >> bit | right[i + 1] << 1 << (63 - bit)));
    }
    *work += (double)(words * mask->size[1]) / 4;
    return (double)count * width * height;
}

typedef struct {
    const sim_set_covariance *covariance;
    const sim_boundary *boundary;
    sim_point shift;
    double area, work;
} crossings;

/* Adds the term of the place, if there is one, where edge i crosses the shifted edge j. */
static void cross_edges(crossings *self, size_t i, size_t j)
{
    const sim_boundary_edge *e = &self->boundary->edges.at[i], *f = &self->boundary->edges.at[j];
    const sim_point gap = offset(e->start, f->start, self->shift);
    if ((cross(e->direction, gap) > 0) ==
        (cross(e->direction, offset(e->start, f->end, self->shift)) > 0))
        return;
    const double before = cross(gap, f->direction);
    const double after = cross(offset(e->end, f->start, self->shift), f->direction);
    if ((before > 0) == (after > 0))
        return;
    const sim_window *window = self->boundary->window;
    const double *swept = self->covariance->swept, part = before / (before - after);
    const double dx = part * (e->end.x - e->start.x), dy = part * (e->end.y - e->start.y);
    const double own = swept[i] + sweep(window, e->start, dx, dy);
    const double other = swept[j] + sweep(window, f->start, dx - gap.x, dy - gap.y) +
                         self->shift.x * (e->start.y - window->lo[1] + dy);
    self->area += after > 0 ? other - own : own - other;
}

/* A bit for each edge of a run, shifted, that enters a strip. */
static unsigned entering(const crossings *self, sim_edge_run run, sim_point shift,
                         struct sim_run_strip strip)
{
    const sim_boundary_edge *edges = self->boundary->edges.at;
    unsigned left = 0, right = 0;
    for (size_t i = run.end + 1; i-- > run.first;) {
        const sim_point vertex = i < run.end ? edges[i].start : edges[i - 1].end;
        const double side = cross(strip.along, offset(strip.origin, vertex, shift));
        left = 2 * left + (side > strip.most);
        right = 2 * right + (side < strip.least);
    }
    return ~((left & left >> 1) | (right & right >> 1)) & ((1U << (run.end - run.first)) - 1);
}

static void cross_runs(crossings *self, size_t a, size_t b)
{
    const sim_edge_run own = self->boundary->runs.at[a], other = self->boundary->runs.at[b];
    const sim_point back = {-self->shift.x, -self->shift.y};
    for (unsigned js = entering(self, other, self->shift, self->covariance->strips[a]); js;
         js &= js - 1) {
        const size_t j = other.first + (size_t)__builtin_ctz(js);
        const sim_boundary_edge *edge = &self->boundary->edges.at[j];
        const struct sim_run_strip line = {edge->start, edge->direction};
        for (unsigned is = entering(self, own, back, line); is; is &= is - 1)
            cross_edges(self, own.first + (size_t)__builtin_ctz(is), j);
        self->work += 4;
    }
    self->work += 2;
}

static double girth(const sim_bounds *box)
{
    return box->hi[0] - box->lo[0] + (box->hi[1] - box->lo[1]);
}

/* Finds where the edges under node a cross the shifted edges under node b. */
static void cross_nodes(crossings *self, size_t a, size_t b)
{
    const sim_boundary *boundary = self->boundary;
    const sim_boxtree_node *nodes = boundary->tree.nodes;
    const sim_bounds *p = &nodes[a].box, *q = &nodes[b].box;
    self->work++;
    if (!((p->lo[0] - q->hi[0] <= self->shift.x) & (self->shift.x <= p->hi[0] - q->lo[0]) &
          (p->lo[1] - q->hi[1] <= self->shift.y) & (self->shift.y <= p->hi[1] - q->lo[1])))
        return;
    const bool split_a = !sim_boxtree_is_leaf(&boundary->tree, a);
    const bool split_b = !sim_boxtree_is_leaf(&boundary->tree, b);
    if (split_a && (!split_b || girth(p) > girth(q))) {
        cross_nodes(self, a + 1, b);
        cross_nodes(self, nodes[a + 1].end, b);
    } else if (split_b) {
        cross_nodes(self, a, b + 1);
        cross_nodes(self, a, nodes[b + 1].end);
    } else {
        cross_runs(self, nodes[a].item, nodes[b].item);
    }
}

/* The shift is nudged in an arbitrary direction, by far more than round-off and far less than would
 * matter, so that no vertex falls on an edge. */
static double common_area(const sim_set_covariance *covariance, sim_point shift, double *work)
{
    const sim_window *window = covariance->boundary->window;
    const double nudge = 1024 * window->slack;
    shift = (sim_point){shift.x + 0.8557310462 * nudge, shift.y + 0.5174209375 * nudge};
    crossings self = {covariance, covariance->boundary, shift};
    cross_nodes(&self, 0, 0);
    for (size_t i = 0; i < covariance->rings.size; i++) {
        const sim_point start = covariance->rings.at[i].start;
        self.area += covariance->rings.at[i].area *
                     (sim_window_contains(window, start.x - shift.x, start.y - shift.y) +
                      sim_window_contains(window, start.x + shift.x, start.y + shift.y));
    }
    *work += self.work + 4 * (double)covariance->rings.size;
    return self.area;
}

double sim_set_covariance_at(const sim_set_covariance *self, sim_point shift, double *work)
{
    if (shift.x == 0 && shift.y == 0)
        return 1;
    return (self->bits ? common_pixels : common_area)(self, shift, work) /
           self->boundary->window->area;
}
