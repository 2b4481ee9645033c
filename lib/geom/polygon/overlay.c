#include "geom/polygon/overlay.h"

#include "geom/polygon/geos.h"

static void replace(sim_shape *shape, sim_shape *result)
{
    sim_shape_free(shape);
    *shape = *result;
}

/* Replaces the shape with `outcome`, which GEOS computed from the shape's geometry `whole`. Both
 * geometries are destroyed. */
static bool replace_with(sim_geos *geos, sim_shape *shape, GEOSGeometry *whole,
                         GEOSGeometry *outcome, sim_error *err)
{
    sim_shape result = {0};
    const bool ok = whole && sim_geos_take(geos, outcome, &result, err);
    GEOS(geos, Geom_destroy, whole);
    replace(shape, &result);
    return ok;
}

/* The valid form of the polygon whose rings run from `shell` up to `end`, or NULL. */
static GEOSGeometry *valid_polygon(sim_geos *geos, const sim_shape *shape, size_t shell, size_t end,
                                   sim_error *err)
{
    GEOSGeometry *whole = sim_geos_polygon(geos, shape, shell, end, err);
    if (!whole)
        return NULL;
    GEOSMakeValidParams *how = geos->callMakeValidParams_create(geos->context);
    GEOS(geos, MakeValidParams_setMethod, how, GEOS_MAKE_VALID_STRUCTURE);
    GEOSGeometry *outcome = GEOS(geos, MakeValidWithParams, whole, how);
    GEOS(geos, MakeValidParams_destroy, how);
    GEOS(geos, Geom_destroy, whole);
    if (!outcome)
        sim_geos_fail(geos, err);
    return outcome;
}

/* Moves the holes that only touch the shell, from outside, to `parts`. GEOS makes parts of holes
 * that lie apart from the shell, but would drop these. */
static bool part_with_outer_holes(sim_geos *geos, sim_shape *shape, sim_shape *parts,
                                  sim_error *err)
{
    GEOSGeometry *shell = valid_polygon(geos, shape, 0, 1, err);
    const GEOSPreparedGeometry *prepared = shell ? GEOS(geos, Prepare, shell) : NULL;
    bool ok = shell && (prepared || sim_geos_fail(geos, err));
    size_t kept = 1;
    for (size_t r = 1; ok && r < shape->rings.size; r++) {
        GEOSGeometry *hole = valid_polygon(geos, shape, r, r + 1, err);
        ok = hole;
        if (ok && GEOS(geos, PreparedCovers, prepared, hole) != 1 &&
            GEOS(geos, PreparedTouches, prepared, hole) == 1) {
            ok = sim_geos_take(geos, hole, parts, err);
        } else {
            shape->rings.at[kept++] = shape->rings.at[r];
            GEOS(geos, Geom_destroy, hole);
        }
    }
    shape->rings.size = kept;
    GEOS(geos, PreparedGeom_destroy, prepared);
    GEOS(geos, Geom_destroy, shell);
    return ok;
}

bool sim_shape_make_valid(sim_shape *shape, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    sim_shape result = {0};
    const bool parted = shape->rings.size < 2 || part_with_outer_holes(&geos, shape, &result, err);
    GEOSGeometry *rest = parted ? valid_polygon(&geos, shape, 0, shape->rings.size, err) : NULL;
    const bool ok = rest && sim_geos_take(&geos, rest, &result, err);
    replace(shape, &result);
    sim_geos_close(&geos);
    return ok;
}

bool sim_shape_unite(sim_shape *shape, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    GEOSGeometry *whole = sim_geos_multipolygon(&geos, shape, err);
    GEOSGeometry *outcome = whole ? GEOS(&geos, UnaryUnion, whole) : NULL;
    const bool ok = replace_with(&geos, shape, whole, outcome, err);
    sim_geos_close(&geos);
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
