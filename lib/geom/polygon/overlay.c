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

bool sim_shape_make_valid(sim_shape *shape, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    GEOSGeometry *whole = sim_geos_polygon(&geos, shape, 0, shape->rings.size, err);
    GEOSMakeValidParams *how = geos.callMakeValidParams_create(geos.context);
    GEOS(&geos, MakeValidParams_setMethod, how, GEOS_MAKE_VALID_STRUCTURE);
    GEOSGeometry *outcome = whole ? GEOS(&geos, MakeValidWithParams, whole, how) : NULL;
    GEOS(&geos, MakeValidParams_destroy, how);
    const bool ok = replace_with(&geos, shape, whole, outcome, err);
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
