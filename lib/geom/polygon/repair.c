/* The sweep finds the flaws. Rounding a map's coordinates leaves two kinds, which are patched where
 * they lie: spikes of no width, and edges that just cross. GEOS gets the polygons that
 * have others. */
#include "geom/polygon/repair.h"

#include "core/numeric.h"
#include "geom/polygon/overlay.h"

#include <stdio.h>

/* Shares of the area. A repair that changes up to SLIGHT of it is made unasked, and one that
 * changes up to NEGLIGIBLE counts as leaving it unchanged. A change over LARGE gets a warning. */
#define NEGLIGIBLE 1e-7
#define SLIGHT 1e-4
#define LARGE 1e-2

/* Each patch costs a sweep, so a polygon that needs more is left to GEOS. */
enum { MOST_PATCHES = 8 };

typedef struct {
    bool repair;
    double tolerance; /* how much area may yet be in doubt */
    double overlap;   /* the area that polygons had in common, which is no flaw */
    size_t flaws;
    sim_point first_flaw;
    sim_flaw flaw; /* this, `status` and `trapezoids` are the last sweep's results */
    sim_sweep_status *status;
    sim_trapezoids *trapezoids;
    sim_error *err;
} repairer;

static bool sweep(repairer *self, const sim_shape *shape)
{
    sim_sweep_status_free(self->status);
    self->trapezoids->size = 0;
    return sim_sweep_flaw(shape, self->status, self->trapezoids, &self->flaw, self->err);
}

static void count_flaw(repairer *self, sim_point place)
{
    if (self->flaws++ == 0)
        self->first_flaw = place;
}

static bool refuse(const repairer *self, const char *what)
{
    return sim_fail(self->err, "%s at (%.10g, %.10g); `repair` takes all that it encloses", what,
                    self->flaw.place.x, self->flaw.place.y);
}

static double dot(sim_point from, sim_point a, sim_point b)
{
    return (a.x - from.x) * (b.x - from.x) + (a.y - from.y) * (b.y - from.y);
}

/* Whether a path turns straight back at `tip`, or has not moved from it. */
static bool is_spike(sim_point before, sim_point tip, sim_point after)
{
    return dot(tip, before, after) >= 0 && sim_orientation(before, tip, after) == 0;
}

/* Copies a ring without its spikes, and returns how many vertices are left. */
static size_t without_spikes(const sim_point *v, size_t count, sim_point *out, sim_point *tip)
{
    size_t first = 0, end = 0;
    for (size_t i = 0; i < count; out[end++] = v[i++])
        while (end >= 2 && is_spike(out[end - 2], out[end - 1], v[i]))
            *tip = out[--end];
    while (end - first >= 3)
        if (is_spike(out[end - 2], out[end - 1], out[first]))
            *tip = out[--end];
        else if (is_spike(out[end - 1], out[first], out[first + 1]))
            *tip = out[first++];
        else
            break;
    memmove(out, out + first, (end - first) * sizeof *out);
    return end - first;
}

static bool has_spikes(const sim_shape *shape)
{
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[r].first;
        const size_t count = shape->rings.at[r].size;
        for (size_t i = 0; i < count; i++)
            if (is_spike(v[(i ? i : count) - 1], v[i], v[i + 1 < count ? i + 1 : 0]))
                return true;
    }
    return false;
}

/* Removes spikes, and if `counted` reports them as flaws. A ring that is all spikes has no area: it
 * is dropped, and if it is a shell so are its holes. */
static bool trim_spikes(repairer *self, sim_shape *shape, bool counted)
{
    if (!has_spikes(shape))
        return true;
    sim_shape trimmed = {0};
    sim_point *room = SIM_NEW(sim_point, shape->vertices.size, self->err);
    bool ok = room;
    for (size_t r = 0; ok && r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        const sim_point *v = shape->vertices.at + ring.first;
        sim_point tip = v[0];
        const size_t left = without_spikes(v, ring.size, room, &tip);
        if (counted && (left < ring.size || left < 3))
            count_flaw(self, tip);
        if (left >= 3)
            ok = sim_shape_add_ring(&trimmed, room, left, ring.hole, self->err);
        else if (!ring.hole)
            r = sim_shape_part_end(shape, r) - 1;
    }
    free(room);
    sim_shape_free(shape);
    *shape = trimmed;
    return ok;
}

static size_t ring_of(const sim_shape *shape, size_t vertex)
{
    size_t ring = 0;
    while (vertex >= shape->rings.at[ring].first + shape->rings.at[ring].size)
        ring++;
    return ring;
}

static sim_point end_of(const sim_shape *shape, size_t edge)
{
    const sim_ring ring = shape->rings.at[ring_of(shape, edge)];
    return shape->vertices.at[edge + 1 < ring.first + ring.size ? edge + 1 : ring.first];
}

static bool in_one_polygon(const sim_shape *shape, const size_t *edge)
{
    const size_t a = ring_of(shape, edge[0]), b = ring_of(shape, edge[1]);
    return sim_shape_part_end(shape, a) == sim_shape_part_end(shape, b);
}

/* An edge, bent so as to pass through a vertex, and the area that it sweeps over. */
typedef struct {
    size_t edge;
    sim_point through;
    double area;
} bend;

/* The bend of least area that makes two crossing edges touch instead. */
static bend least_bend(const sim_shape *shape, const size_t *edge)
{
    bend least = {.area = INFINITY};
    for (int i = 0; i < 4; i++) {
        const size_t bent = edge[i / 2], other = edge[1 - i / 2];
        const sim_point a = shape->vertices.at[bent], b = end_of(shape, bent);
        const sim_point v = i % 2 ? end_of(shape, other) : shape->vertices.at[other];
        const double area = fabs(sim_twice_area(a, b, v)) / 2;
        if (area < least.area && dot(a, b, v) > 0 && dot(b, a, v) > 0)
            least = (bend){bent, v, area};
    }
    return least;
}

static bool make_bend(sim_shape *shape, bend how, sim_error *err)
{
    if (!SIM_PUSH(shape->vertices, how.through, err))
        return false;
    sim_point *place = shape->vertices.at + how.edge + 1;
    memmove(place + 1, place, (shape->vertices.size - how.edge - 2) * sizeof *place);
    *place = how.through;
    const size_t ring = ring_of(shape, how.edge);
    shape->rings.at[ring].size++;
    for (size_t r = ring + 1; r < shape->rings.size; r++)
        shape->rings.at[r].first++;
    return true;
}

/* The area of the smaller of the two loops into which a ring is cut where it crosses itself. It is
 * 0 if the edges are of different rings. */
static double smaller_loop(const sim_shape *shape, const sim_flaw *flaw)
{
    const size_t ring = ring_of(shape, flaw->edge[0]);
    if (ring != ring_of(shape, flaw->edge[1]))
        return 0;
    const sim_point *v = shape->vertices.at;
    const size_t first = sim_min_size(flaw->edge[0], flaw->edge[1]);
    double loop = 0;
    for (size_t i = first + 1; i < flaw->edge[0] + flaw->edge[1] - first; i++)
        loop += sim_twice_area(flaw->place, v[i], v[i + 1]) / 2;
    return sim_min(fabs(loop), fabs(sim_ring_area(shape, ring) - loop));
}

/* Patches what it can of the flaws that have been found, and leaves the shape swept. */
static bool patch(repairer *self, sim_shape *shape)
{
    for (int i = 0;
         i < MOST_PATCHES && self->flaw.crossing && in_one_polygon(shape, self->flaw.edge); i++) {
        const bend how = least_bend(shape, self->flaw.edge);
        if (!(how.area < self->tolerance / (self->repair ? 1 : 2)))
            return self->repair || smaller_loop(shape, &self->flaw) < self->tolerance ||
                   refuse(self, "the boundary crosses itself");
        self->tolerance -= how.area;
        count_flaw(self, self->flaw.place);
        if (!make_bend(shape, how, self->err) || !trim_spikes(self, shape, false) ||
            !sweep(self, shape))
            return false;
    }
    return true;
}

/* Makes one polygon valid. Its area is in no doubt if the result has just the area that the rings
 * added up to: a crossing makes some of it count twice, or negatively. */
static bool repair_polygon(repairer *self, sim_shape *polygon)
{
    if (sim_shape_is_convex(polygon))
        return true;
    if (!sweep(self, polygon) || !patch(self, polygon))
        return false;
    if (self->flaw.state == SIM_SHAPE_CLEAN)
        return true;
    const double expected = sim_shape_area(polygon);
    if (!sim_shape_make_valid(polygon, self->err))
        return false;
    count_flaw(self, self->flaw.place);
    self->tolerance -= fabs(sim_shape_area(polygon) - expected);
    return self->repair || self->tolerance > 0 ||
           refuse(self, "the boundary crosses itself, or a hole is misplaced,");
}

static bool repair_polygons(repairer *self, sim_shape *shape)
{
    sim_shape repaired = {0}, polygon = {0};
    bool ok = true;
    for (size_t r = 0; ok && r < shape->rings.size; r++) {
        const sim_ring ring = shape->rings.at[r];
        ok = sim_shape_add_ring(&polygon, shape->vertices.at + ring.first, ring.size, ring.hole,
                                self->err);
        if (ok && (r + 1 == shape->rings.size || !shape->rings.at[r + 1].hole)) {
            ok = repair_polygon(self, &polygon) && sim_shape_append(&repaired, &polygon, self->err);
            polygon.vertices.size = polygon.rings.size = 0;
        }
    }
    sim_shape_free(&polygon);
    sim_shape_free(shape);
    *shape = repaired;
    return ok;
}

static bool unite(repairer *self, sim_shape *shape)
{
    const double sum = sim_shape_area(shape);
    const bool ok = (self->repair || sim_shape_warn_of_nesting(shape, self->err)) &&
                    sim_shape_unite(shape, self->err);
    self->overlap = sum - sim_shape_area(shape);
    return ok;
}

/* Tries local patches, then the repair of each polygon, and then their union. Each is taken only if
 * those before it have left a flaw. */
static bool repair_shape(repairer *self, sim_shape *shape)
{
    const sim_shape_state *state = &self->flaw.state;
    return trim_spikes(self, shape, true) && sweep(self, shape) && patch(self, shape) &&
           (*state == SIM_SHAPE_CLEAN || (repair_polygons(self, shape) && sweep(self, shape))) &&
           (*state == SIM_SHAPE_CLEAN || (unite(self, shape) && sweep(self, shape))) &&
           (*state != SIM_SHAPE_INVALID ||
            sim_fail(self->err, "the polygon is too tangled to repair"));
}

/* `before` is the area that the rings added up to: that of the shells, less that of the holes. */
static void report(const repairer *self, double before, double after)
{
    const double change = fabs(after - before);
    char outcome[96] = "the area is unchanged";
    if (change > NEGLIGIBLE * after)
        snprintf(outcome, sizeof outcome, "the area is %.8g, where the rings added up to %.8g",
                 after, before);
    sim_note(self->err, "%srepaired %zu flaw%s in the boundary%s at (%.10g, %.10g); %s",
             change > LARGE * after ? "warning: " : "", self->flaws, self->flaws > 1 ? "s" : "",
             self->flaws > 1 ? ", the first" : "", self->first_flaw.x, self->first_flaw.y, outcome);
}

/* When a repair is asked for, GEOS makes it, unless a patch would change next to nothing. */
static bool run(repairer self, sim_shape *shape, bool may_vanish)
{
    const double before = sim_shape_area(shape);
    self.tolerance = (self.repair ? NEGLIGIBLE : SLIGHT) * before;
    if (!repair_shape(&self, shape))
        return false;
    if (shape->rings.size == 0 && self.flaws > 0 && !may_vanish)
        return sim_fail(self.err, "the ring at (%.10g, %.10g) has no area, or its holes cover it",
                        self.first_flaw.x, self.first_flaw.y);
    if (self.flaws > 0)
        report(&self, before - self.overlap, sim_shape_area(shape));
    return true;
}

bool sim_repair_and_sweep(sim_shape *shape, bool repair, sim_sweep_status *status,
                          sim_trapezoids *trapezoids, sim_error *err)
{
    return run((repairer){repair, .status = status, .trapezoids = trapezoids, .err = err}, shape,
               false);
}

bool sim_shape_repair(sim_shape *shape, bool repair, sim_error *err)
{
    sim_sweep_status status = {0};
    sim_trapezoids trapezoids = {0};
    const repairer self = {repair, .status = &status, .trapezoids = &trapezoids, .err = err};
    const bool ok = sim_shape_is_convex(shape) || run(self, shape, true);
    sim_sweep_status_free(&status);
    free(trapezoids.at);
    return ok;
}
