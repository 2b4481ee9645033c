/* The bridge to GEOS. Linking it would triple every tool's start-up time for the sake of the few
 * runs that need it, so it is loaded on demand. Call it as GEOS(geos, UnaryUnion, geometry). */
#ifndef SIM_GEOM_POLYGON_GEOS_H
#define SIM_GEOM_POLYGON_GEOS_H

#include "geom/polygon/shape.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* clang-format off */
#define SIM_GEOS_FUNCTIONS(F) \
    F(_init) F(_finish) F(Context_setErrorMessageHandler) \
    F(CoordSeq_copyFromBuffer) F(CoordSeq_getSize) F(CoordSeq_getXY) \
    F(Geom_createLinearRing) F(Geom_createPolygon) F(Geom_createCollection) F(Geom_destroy) \
    F(GeomTypeId) F(GetNumGeometries) F(GetGeometryN) F(GetExteriorRing) F(GetNumInteriorRings) \
    F(GetInteriorRingN) F(Geom_getCoordSeq) \
    F(MakeValidWithParams) F(MakeValidParams_create) \
    F(MakeValidParams_setMethod) F(MakeValidParams_destroy) \
    F(UnaryUnion) F(Intersection) F(Buffer) F(ConvexHull) F(Geom_createLineString) \
    F(Prepare) F(PreparedCovers) F(PreparedTouches) F(PreparedGeom_destroy) \
    F(STRtree_create) F(STRtree_insert) F(STRtree_query) F(STRtree_destroy)
/* clang-format on */

typedef struct {
    GEOSContextHandle_t context;
    char message[256]; /* GEOS's last complaint */
#define SIM_GEOS_POINTER(name) __typeof__(GEOS##name##_r) *call##name;
    SIM_GEOS_FUNCTIONS(SIM_GEOS_POINTER)
} sim_geos;

#define GEOS(geos, name, ...) ((geos)->call##name((geos)->context, __VA_ARGS__))

/* Loads GEOS, and starts a context. The struct must not move until it is closed. */
bool sim_geos_open(sim_geos *geos, sim_error *err);
void sim_geos_close(sim_geos *geos);

#define sim_geos_fail(geos, err) sim_fail(err, "GEOS failed: %s", (geos)->message)

/* The rings from `shell` up to `end`, as one polygon. */
GEOSGeometry *sim_geos_polygon(sim_geos *geos, const sim_shape *shape, size_t shell, size_t end,
                               sim_error *err);
/* All of a shape's polygons, as one geometry. */
GEOSGeometry *sim_geos_multipolygon(sim_geos *geos, const sim_shape *shape, sim_error *err);

/* Adds a geometry's polygons to the shape, and destroys the geometry. A NULL from a failed call to
 * GEOS becomes an error. */
bool sim_geos_take(sim_geos *geos, GEOSGeometry *geometry, sim_shape *shape, sim_error *err);

#endif
