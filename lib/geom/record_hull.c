#include "geom/polygon/geos.h"
#include "geom/record.h"

/* GEOS takes the hull of a line through all the points. */
static bool take_hull(const sim_point *points, size_t count, sim_shape *hull, sim_error *err)
{
    sim_geos geos;
    if (!sim_geos_open(&geos, err))
        return false;
    GEOSCoordSequence *sequence =
        GEOS(&geos, CoordSeq_copyFromBuffer, &points->x, (unsigned)count, false, false);
    GEOSGeometry *line = sequence ? GEOS(&geos, Geom_createLineString, sequence) : NULL;
    const bool ok = sim_geos_take(&geos, line ? GEOS(&geos, ConvexHull, line) : NULL, hull, err);
    if (line)
        GEOS(&geos, Geom_destroy, line);
    sim_geos_close(&geos);
    return ok;
}

sim_window *sim_record_hull(const sim_record *record, sim_error *err)
{
    const size_t ends = record->type == SIM_SEGMENTS ? 2 : 1, count = ends * record->rows.rows;
    sim_point *points =
        record->dim == 2 * ends || sim_fail(err, "a hull needs points or segments in the plane")
            ? SIM_NEW(sim_point, count, err)
            : NULL;
    double *const *column = record->rows.column;
    for (size_t i = 0; points && i < count; i++)
        points[i] = (sim_point){column[i % ends * 2][i / ends], column[i % ends * 2 + 1][i / ends]};
    sim_shape hull = {0};
    const bool ok =
        points && (count < 3 || take_hull(points, count, &hull, err)) &&
        (hull.rings.size > 0 || sim_fail(err, "a hull needs three points that are not in line"));
    free(points);
    if (ok)
        return sim_window_polygon(&hull, false, err);
    sim_shape_free(&hull);
    return NULL;
}
