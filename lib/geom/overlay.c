#include "geom/overlay.h"

#include "geom/geos.h"

#include <math.h>

/* Rounding a map's coordinates leaves slivers where edges just cross. Up to this share of the area,
 * they count as touching. */
#define NEGLIGIBLE 1e-8

static void replace(sim_shape *shape, sim_shape *result)
{
    sim_shape_free(shape);
    *shape = *result;
}

/* Replaces the shape with a function of `whole`, its geometry, which is destroyed. */
static bool replace_with(sim_geos *geos, sim_shape *shape, GEOSGeometry *whole,
                         GEOSGeometry *outcome, sim_error *err)
{
    sim_shape result = {0};
    const bool ok = whole && sim_geos_take(geos, outcome, &result, err);
    GEOS(geos, Geom_destroy, whole);
    replace(shape, &result);
    return ok;
}

static bool find_flaw(sim_geos *geos, const GEOSGeometry *polygon, sim_point *place)
{
    char *reason = NULL;
    GEOSGeometry *point = NULL;
    const bool valid = GEOS(geos, isValidDetail, polygon, 0, &reason, &point) == 1;
    if (point) {
        GEOS(geos, GeomGetX, point, &place->x);
        GEOS(geos, GeomGetY, point, &place->y);
    }
    GEOS(geos, Geom_destroy, point);
    GEOS(geos, Free, reason);
    return !valid;
}

static bool add_valid(sim_geos *geos, const GEOSGeometry *polygon, sim_shape *out, sim_error *err)
{
    GEOSMakeValidParams *how = geos->callMakeValidParams_create(geos->context);
    GEOS(geos, MakeValidParams_setMethod, how, GEOS_MAKE_VALID_STRUCTURE);
    GEOSGeometry *valid = GEOS(geos, MakeValidWithParams, polygon, how);
    GEOS(geos, MakeValidParams_destroy, how);
    return sim_geos_take(geos, valid, out, err);
}

static bool flat(const sim_shape *shape, sim_ring ring)
{
    const sim_point *v = shape->vertices.at + ring.first;
    for (size_t i = 2; i < ring.size; i++)
        if (sim_orientation(v[0], v[1], v[i]) != 0)
            return false;
    return true;
}

typedef struct {
    bool repair;
    double leeway; /* how much area may yet be in doubt */
    size_t flaws;
    sim_point first_flaw;
} mending;

/* The area is in no doubt if the mended polygon has just what its rings add up to. A crossing makes
 * some of it count twice, or negatively. */
static bool mend_part(sim_geos *geos, mending *self, const sim_shape *shape, size_t shell,
                      sim_shape *out, sim_error *err)
{
    const size_t end = sim_shape_part_end(shape, shell), before = out->rings.size;
    double expected = 0, area = 0;
    for (size_t r = shell; r < end; r++) {
        const sim_point v = shape->vertices.at[shape->rings.at[r].first];
        if (!self->repair && flat(shape, shape->rings.at[r]))
            return sim_fail(err, "the ring at (%.10g, %.10g) has no area; --repair drops it", v.x,
                            v.y);
        expected += sim_ring_area(shape, r);
    }
    GEOSGeometry *polygon = sim_geos_polygon(geos, shape, shell, end, err);
    if (!polygon)
        return false;
    sim_point place = {0};
    if (!find_flaw(geos, polygon, &place))
        return sim_geos_take(geos, polygon, out, err);
    const bool ok = add_valid(geos, polygon, out, err);
    GEOS(geos, Geom_destroy, polygon);
    for (size_t r = before; r < out->rings.size; r++)
        area += sim_ring_area(out, r);
    self->leeway -= fabs(area - expected);
    if (ok && !self->repair && !(self->leeway > 0))
        return sim_fail(err,
                        "the boundary crosses itself, or a hole is misplaced, at (%.10g, %.10g); "
                        "--repair takes all that it encloses",
                        place.x, place.y);
    if (self->flaws++ == 0)
        self->first_flaw = place;
    return ok;
}

static bool unite(sim_geos *geos, sim_shape *shape, sim_error *err)
{
    GEOSGeometry *whole = sim_geos_multipolygon(geos, shape, err);
    if (whole && GEOS(geos, isValid, whole) == 1) {
        GEOS(geos, Geom_destroy, whole);
        return true;
    }
    return replace_with(geos, shape, whole, whole ? GEOS(geos, UnaryUnion, whole) : NULL, err);
}

bool sim_shape_mend(sim_shape *shape, bool repair, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    mending self = {.repair = repair, .leeway = NEGLIGIBLE * sim_shape_area(shape)};
    sim_shape mended = {0};
    bool ok = true;
    for (size_t r = 0; ok && r < shape->rings.size; r = sim_shape_part_end(shape, r))
        ok = mend_part(&geos, &self, shape, r, &mended, err);
    replace(shape, &mended);
    ok = ok && unite(&geos, shape, err);
    sim_geos_close(&geos);
    if (ok && self.flaws > 0)
        sim_note(err, "repaired %zu flawed polygon%s at (%.10g, %.10g)%s", self.flaws,
                 self.flaws > 1 ? "s, the first" : "", self.first_flaw.x, self.first_flaw.y,
                 repair ? "" : "; the area is unchanged");
    return ok;
}

bool sim_shape_buffer(sim_shape *shape, double distance, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    GEOSGeometry *whole = sim_geos_multipolygon(&geos, shape, err);
    GEOSGeometry *outcome = whole ? GEOS(&geos, Buffer, whole, distance, 32) : NULL;
    const bool ok = replace_with(&geos, shape, whole, outcome, err);
    sim_geos_close(&geos);
    return ok;
}

bool sim_shape_intersect(sim_shape *shape, const sim_shape *other, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    GEOSGeometry *second = sim_geos_multipolygon(&geos, other, err);
    GEOSGeometry *whole = second ? sim_geos_multipolygon(&geos, shape, err) : NULL;
    GEOSGeometry *outcome = whole ? GEOS(&geos, Intersection, whole, second) : NULL;
    const bool ok = replace_with(&geos, shape, whole, outcome, err);
    GEOS(&geos, Geom_destroy, second);
    sim_geos_close(&geos);
    return ok;
}
