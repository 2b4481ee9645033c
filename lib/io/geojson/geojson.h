/* GeoJSON (RFC 7946): its geometry, and the names of its properties. */
#ifndef SIM_IO_GEOJSON_GEOJSON_H
#define SIM_IO_GEOJSON_GEOJSON_H

#include "geom/record.h"
#include "io/json/scanner.h"

/* Whether a property's name would be taken for a column of the geometry. Such a name gains an
 * underscore when it is read, and loses it when it is written. So that this can be undone, x_
 * and x__ count as well as x. */
static inline bool sim_geojson_reserves(sim_record_type type, const char *name, size_t size)
{
    static const char names[][9] = {"x0", "y0", "x1", "y1", "x", "y", "geometry", "WKT"};
    while (size > 0 && name[size - 1] == '_')
        size--;
    for (size_t i = type == SIM_SEGMENTS ? 0 : 4; i < (type == SIM_TESSELLATION ? 8U : 6U); i++)
        if (strlen(names[i]) == size && memcmp(names[i], name, size) == 0)
            return true;
    return false;
}

/* Whether the value is the name of a type of geometry. */
bool sim_geojson_is_geometry(sim_json type);

/* Is called for each point, line or polygon of a geometry. `coordinates` is then a position, an
 * array of positions, or an array of rings. */
typedef struct sim_geojson_visitor sim_geojson_visitor;
struct sim_geojson_visitor {
    bool (*visit)(sim_geojson_visitor *self, sim_record_type type, sim_json coordinates,
                  sim_error *err);
    sim_json place; /* the value being read, and so the place of any error */
};

/* Visits all that is in a geometry, a feature or a collection of either, but for empty pieces. */
bool sim_geojson_walk(sim_geojson_visitor *visitor, sim_json json, sim_error *err);
/* Reads the position at visitor->place, and advances to the next. Its height is NaN if it has none.
 */
bool sim_geojson_position(sim_geojson_visitor *visitor, double xyz[static 3], sim_error *err);
/* Adds a polygon's rings to the shape: the first is its shell, and the rest are holes. */
bool sim_geojson_polygon(sim_geojson_visitor *visitor, sim_json rings, sim_shape *shape,
                         sim_error *err);
/* Adds all the polygons in a geometry, feature or collection to the shape. A failure points
 * *json at what is wrong. */
bool sim_geojson_shape(sim_json *json, sim_shape *shape, sim_error *err);

#endif
