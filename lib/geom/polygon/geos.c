#include "geom/polygon/geos.h"

#include <dlfcn.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define NEEDED "this needs the library GEOS 3.10 or later"

static void keep_message(const char *message, void *bridge)
{
    sim_geos *geos = bridge;
    snprintf(geos->message, sizeof geos->message, "%s", message);
}

/* ISO C has no cast from dlsym's result to a function pointer, so its bytes are copied. */
static bool find(void *library, const char *name, void *function)
{
    void *symbol = dlsym(library, name);
    memcpy(function, &symbol, sizeof symbol);
    return symbol;
}

static bool check_version(void *library, sim_error *err)
{
    const char *(*version)(void);
    if (!library || !find(library, "GEOSversion", &version))
        return sim_fail(err, NEEDED ": %s", dlerror());
    char *rest;
    const long major = strtol(version(), &rest, 10);
    return major > 3 || (major == 3 && *rest && strtol(rest + 1, NULL, 10) >= 10) ||
           sim_fail(err, NEEDED ", but the one installed is %.40s", version());
}

bool sim_geos_open(sim_geos *geos, sim_error *err)
{
    *geos = (sim_geos){0};
    void *library = dlopen("libgeos_c.so.1", RTLD_LAZY); /* never closed: the next call is free */
    if (!check_version(library, err))
        return false;
#define FOUND(name) &&find(library, "GEOS" #name "_r", &geos->call##name)
    if (!(library SIM_GEOS_FUNCTIONS(FOUND)))
        return sim_fail(err, NEEDED ": %s", dlerror());
    geos->context = geos->call_init();
    if (!geos->context)
        return sim_out_of_memory(err);
    GEOS(geos, Context_setErrorMessageHandler, keep_message, geos);
    return true;
}

void sim_geos_close(sim_geos *geos)
{
    geos->call_finish(geos->context);
}

static GEOSGeometry *make_ring(sim_geos *geos, const sim_shape *shape, size_t index, sim_error *err)
{
    const sim_ring ring = shape->rings.at[index];
    const size_t size = ring.size < 3 ? 4 : ring.size + 1; /* GEOS wants no fewer */
    sim_point *closed = SIM_NEW(sim_point, size, err);
    if (!closed)
        return NULL;
    for (size_t i = 0; i < size; i++)
        closed[i] = shape->vertices.at[ring.first + (i < ring.size ? i : 0)];
    GEOSCoordSequence *sequence =
        GEOS(geos, CoordSeq_copyFromBuffer, (const double *)closed, (unsigned)size, 0, 0);
    free(closed);
    GEOSGeometry *result = sequence ? GEOS(geos, Geom_createLinearRing, sequence) : NULL;
    if (!result)
        sim_geos_fail(geos, err);
    return result;
}

typedef SIM_VECTOR(GEOSGeometry *) geometries;

/* Frees a list of parts, and returns `whole`, the geometry that was made of them and owns them. If
 * the list is not complete there is no whole, and the parts are destroyed. */
static GEOSGeometry *assembled(sim_geos *geos, geometries *list, bool complete, GEOSGeometry *whole,
                               sim_error *err)
{
    for (size_t i = 0; !complete && i < list->size; i++)
        GEOS(geos, Geom_destroy, list->at[i]);
    free(list->at);
    if (complete && !whole)
        sim_geos_fail(geos, err);
    return whole;
}

GEOSGeometry *sim_geos_polygon(sim_geos *geos, const sim_shape *shape, size_t shell, size_t end,
                               sim_error *err)
{
    geometries rings = {0};
    bool ok = SIM_RESERVE(rings, end - shell + 1, err);
    for (size_t r = shell; ok && r < end; r++)
        ok = (rings.at[rings.size++] = make_ring(geos, shape, r, err));
    GEOSGeometry *polygon =
        ok ? GEOS(geos, Geom_createPolygon, rings.at[0], rings.at + 1, (unsigned)rings.size - 1)
           : NULL;
    return assembled(geos, &rings, ok, polygon, err);
}

GEOSGeometry *sim_geos_multipolygon(sim_geos *geos, const sim_shape *shape, sim_error *err)
{
    geometries parts = {0};
    bool ok = SIM_RESERVE(parts, shape->rings.size + 1, err);
    for (size_t shell = 0, end; ok && shell < shape->rings.size; shell = end) {
        end = sim_shape_part_end(shape, shell);
        ok = (parts.at[parts.size++] = sim_geos_polygon(geos, shape, shell, end, err));
    }
    GEOSGeometry *whole =
        ok ? GEOS(geos, Geom_createCollection, GEOS_MULTIPOLYGON, parts.at, (unsigned)parts.size)
           : NULL;
    return assembled(geos, &parts, ok, whole, err);
}

static bool read_ring(sim_geos *geos, const GEOSGeometry *ring, bool hole, sim_shape *shape,
                      sim_error *err)
{
    const GEOSCoordSequence *sequence = GEOS(geos, Geom_getCoordSeq, ring);
    unsigned size = 0;
    if (!sequence || !GEOS(geos, CoordSeq_getSize, sequence, &size))
        return sim_geos_fail(geos, err);
    for (unsigned i = 0; i < size; i++) {
        double x = NAN, y = NAN;
        GEOS(geos, CoordSeq_getXY, sequence, i, &x, &y);
        if (!isfinite(x) || !isfinite(y))
            return sim_fail(err, "a vertex of the polygon is not finite");
        if (!sim_shape_vertex(shape, x, y, err))
            return false;
    }
    return sim_shape_close(shape, hole, err);
}

static bool read_polygons(sim_geos *geos, const GEOSGeometry *geometry, sim_shape *shape,
                          sim_error *err)
{
    const int type = GEOS(geos, GeomTypeId, geometry);
    bool ok = true;
    if (type == GEOS_POLYGON) {
        ok = read_ring(geos, GEOS(geos, GetExteriorRing, geometry), false, shape, err);
        for (int i = 0; ok && i < GEOS(geos, GetNumInteriorRings, geometry); i++)
            ok = read_ring(geos, GEOS(geos, GetInteriorRingN, geometry, i), true, shape, err);
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; ok && i < GEOS(geos, GetNumGeometries, geometry); i++)
            ok = read_polygons(geos, GEOS(geos, GetGeometryN, geometry, i), shape, err);
    }
    return ok;
}

bool sim_geos_take(sim_geos *geos, GEOSGeometry *geometry, sim_shape *shape, sim_error *err)
{
    if (!geometry)
        return sim_geos_fail(geos, err);
    const bool ok = read_polygons(geos, geometry, shape, err);
    GEOS(geos, Geom_destroy, geometry);
    return ok;
}
