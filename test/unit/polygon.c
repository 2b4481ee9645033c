/* The sweep, the repair and the inside tests, against GEOS. Polygons on a small lattice are full
 * of ties: horizontal edges, shared vertices, and vertices on edges. */
#include "geom/polygon/overlay.h"
#include "geom/polygon/sweep.h"
#include "geom/window/window.h"
#include "random/variates.h"
#include "support/check.h"

#include <geos_c.h>

enum { SIDE = 8, MOST_VERTICES = 200, TRIALS = 3000 };

static sim_rng rng;
static sim_point origin;

static double uniform(void)
{
    double u;
    sim_uniform_fill(&rng, 0, 1, &u, 1);
    return u;
}

static double below(double count)
{
    return floor(count * uniform());
}

static void add_scribble(sim_shape *shape, size_t count, bool hole)
{
    for (size_t i = 0; i < count; i++) {
        const double x = below(SIDE + 1), y = below(SIDE + 1);
        MUST(sim_shape_vertex(shape, origin.x + x, origin.y + y, &check_error));
    }
    MUST(sim_shape_close(shape, hole, &check_error));
}

static void add_star(sim_shape *shape, size_t count, double least, double most, bool hole)
{
    for (size_t i = 0; i < count; i++) {
        const double angle = 2 * SIM_PI * (double)i / (double)count;
        const double radius = least + (most - least) * uniform();
        MUST(sim_shape_vertex(shape, origin.x + SIDE / 2.0 + radius * cos(angle),
                              origin.y + SIDE / 2.0 + radius * sin(angle), &check_error));
    }
    MUST(sim_shape_close(shape, hole, &check_error));
}

static GEOSGeometry *ring_of(const sim_shape *shape, size_t index)
{
    const sim_ring ring = shape->rings.at[index];
    const unsigned size = ring.size < 3 ? 4 : (unsigned)ring.size + 1;
    GEOSCoordSequence *sequence = GEOSCoordSeq_create(size, 2);
    for (unsigned i = 0; i < size; i++) {
        const sim_point v = shape->vertices.at[ring.first + (i < ring.size ? i : 0)];
        GEOSCoordSeq_setXY(sequence, i, v.x, v.y);
    }
    return GEOSGeom_createLinearRing(sequence);
}

static GEOSGeometry *twin_of(const sim_shape *shape)
{
    GEOSGeometry *parts[MOST_VERTICES], *holes[MOST_VERTICES];
    unsigned count = 0;
    for (size_t shell = 0, end; shell < shape->rings.size; shell = end) {
        end = sim_shape_part_end(shape, shell);
        for (size_t r = shell + 1; r < end; r++)
            holes[r - shell - 1] = ring_of(shape, r);
        parts[count++] =
            GEOSGeom_createPolygon(ring_of(shape, shell), holes, (unsigned)(end - shell - 1));
    }
    return GEOSGeom_createCollection(GEOS_MULTIPOLYGON, parts, count);
}

static sim_flaw flaw_of(const sim_shape *shape)
{
    sim_sweep_status status = {0};
    sim_trapezoids pieces = {0};
    sim_flaw flaw;
    MUST(sim_sweep_flaw(shape, &status, &pieces, &flaw, &check_error));
    sim_sweep_status_free(&status);
    free(pieces.at);
    return flaw;
}

static size_t edges_through(const sim_shape *shape, sim_point p)
{
    size_t count = 0;
    for (size_t r = 0; r < shape->rings.size; r++) {
        const sim_point *v = shape->vertices.at + shape->rings.at[r].first;
        for (size_t i = 0, size = shape->rings.at[r].size; i < size; i++) {
            const sim_point a = v[i], b = v[(i + 1) % size];
            count += fabs(sim_twice_area(a, b, p)) < 1e-7 &&
                     (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) < 1e-7;
        }
    }
    return count;
}

static bool straddles(const sim_point *edge, const sim_point *line)
{
    return sim_twice_area(line[0], line[1], edge[0]) * sim_twice_area(line[0], line[1], edge[1]) <
           0;
}

static bool shell_crosses_itself(const sim_shape *shape)
{
    const sim_point *v = shape->vertices.at;
    const size_t size = shape->rings.at[0].size;
    for (size_t i = 0; i < size * size; i++) {
        const sim_point a[] = {v[i / size], v[(i / size + 1) % size]};
        const sim_point b[] = {v[i % size], v[(i + 1) % size]};
        if (straddles(a, b) && straddles(b, a))
            return true;
    }
    return false;
}

/* Half the points lie on a finer lattice, so that many are on the boundary. */
static void compare_insides(const sim_window *window, const GEOSGeometry *twin)
{
    for (int i = 0; i < 40; i++) {
        const double x = origin.x + (i % 2 ? below(2 * SIDE + 1) / 2 : SIDE * uniform());
        const double y = origin.y + (i % 2 ? below(2 * SIDE + 1) / 2 : SIDE * uniform());
        GEOSGeometry *point = GEOSGeom_createPointFromXY(x, y);
        double distance;
        GEOSDistance(twin, point, &distance);
        CHECK(sim_window_contains(window, x, y) == (distance < 1e-8),
              "(%.17g, %.17g) is %g from %s", x, y, distance, GEOSGeomToWKT(twin));
        GEOSGeom_destroy(point);
    }
}

/* The shape is used up. */
static void compare_windows(sim_shape *shape, const GEOSGeometry *twin)
{
    sim_window *window = sim_window_polygon(shape, false, &check_error);
    CHECK(window, "%s: %s", GEOSGeomToWKT(twin), check_error.message);
    double area, sum = 0;
    GEOSArea(twin, &area);
    for (size_t i = 0; i < window->pieces.size; i++)
        sum += sim_trapezoid_area(&window->pieces.at[i]);
    CHECK(fabs(window->area - area) < 1e-7 && fabs(sum - area) < 1e-7,
          "the area is %.12g and the trapezoids' %.12g, not %.12g, in %s", window->area, sum, area,
          GEOSGeomToWKT(twin));
    compare_insides(window, twin);
    sim_window_release(window);
}

/* GEOS also objects to holes that meet so as to cut a polygon in two, which does no harm. Then it
 * looks no further, and the sweep has the last word. */
static bool is_valid(const GEOSGeometry *twin, const sim_shape *shape)
{
    char *reason = GEOSisValidReason(twin);
    const bool valid = strstr(reason, "Valid Geometry") ||
                       (strstr(reason, "disconnected") && flaw_of(shape).state == SIM_SHAPE_CLEAN);
    GEOSFree(reason);
    return valid;
}

static void check_repair(sim_shape *shape, const GEOSGeometry *before)
{
    MUST(sim_shape_repair(shape, true, &check_error));
    GEOSGeometry *after = twin_of(shape);
    CHECK(is_valid(after, shape), "%s is repaired to %s", GEOSGeomToWKT(before),
          GEOSGeomToWKT(after));
    GEOSGeom_destroy(after);
}

/* Returns whether the polygon was valid. */
static bool try_scribble(bool holed)
{
    sim_shape shape = {0};
    add_scribble(&shape, 3 + (size_t)below(4), false);
    if (holed)
        add_scribble(&shape, 3, true);
    GEOSGeometry *twin = twin_of(&shape);
    const sim_flaw flaw = flaw_of(&shape);
    const bool valid = is_valid(twin, &shape);
    CHECK(valid == (flaw.state == SIM_SHAPE_CLEAN), "the state of %s is %d", GEOSGeomToWKT(twin),
          flaw.state);
    CHECK(!shell_crosses_itself(&shape) || edges_through(&shape, flaw.place) >= 2,
          "the crossing of %s is not at (%g, %g)", GEOSGeomToWKT(twin), flaw.place.x, flaw.place.y);
    CHECK(!flaw.crossing || edges_through(&shape, flaw.place) >= 2, "(%g, %g) is no crossing of %s",
          flaw.place.x, flaw.place.y, GEOSGeomToWKT(twin));
    if (valid)
        compare_windows(&shape, twin);
    else
        check_repair(&shape, twin);
    sim_shape_free(&shape);
    GEOSGeom_destroy(twin);
    return valid;
}

static void try_union(void)
{
    sim_shape shape = {0};
    while (shape.rings.size < 3) {
        sim_shape part = {0};
        const double lo[] = {origin.x + below(SIDE - 2), origin.y + below(SIDE - 2)};
        const double hi[] = {lo[0] + 1 + below(3), lo[1] + 1 + below(3)};
        if (uniform() < 0.3)
            add_scribble(&part, 3, false);
        else
            MUST(sim_shape_add_rectangle(&part, lo, hi, &check_error));
        if (sim_shape_area(&part) > 0)
            MUST(sim_shape_append(&shape, &part, &check_error));
        sim_shape_free(&part);
    }
    GEOSGeometry *parts = twin_of(&shape), *whole = GEOSUnaryUnion(parts);
    CHECK(is_valid(parts, &shape) == (flaw_of(&shape).state == SIM_SHAPE_CLEAN),
          "the state of %s is wrong", GEOSGeomToWKT(parts));
    compare_windows(&shape, whole);
    GEOSGeom_destroy(parts);
    GEOSGeom_destroy(whole);
}

static void try_star(void)
{
    sim_shape shape = {0};
    add_star(&shape, 20 + (size_t)below(MOST_VERTICES - 20), 2, SIDE / 2.0, false);
    add_star(&shape, 3 + (size_t)below(40), 0.1, 1.9, true);
    GEOSGeometry *twin = twin_of(&shape);
    compare_windows(&shape, twin);
    GEOSGeom_destroy(twin);
}

int main(void)
{
    initGEOS(NULL, NULL);
    rng = sim_stream(sim_key_root(1, "polygon"));
    int valid[2] = {0, 0};
    for (int trial = 0; trial < TRIALS; trial++) {
        origin = trial % 3 ? (sim_point){0, 0} : (sim_point){500000, 6000000};
        valid[trial % 2] += try_scribble(trial % 2);
        if (trial % 5 == 0)
            try_union();
        if (trial % 50 == 0)
            try_star();
    }
    CHECK(valid[0] > TRIALS / 10 && valid[1] > 0, "only %d and %d were valid", valid[0], valid[1]);
    finishGEOS();
    return 0;
}
