/* Walks through GeoJSON's nested geometries, and makes shapes of its polygons. */
#include "io/geojson/geojson.h"

static const struct {
    char name[16];
    sim_record_type type;
    bool many;
} geometries[] = {
    {"Point", SIM_POINTS, false},         {"MultiPoint", SIM_POINTS, true},
    {"LineString", SIM_SEGMENTS, false},  {"MultiLineString", SIM_SEGMENTS, true},
    {"Polygon", SIM_TESSELLATION, false}, {"MultiPolygon", SIM_TESSELLATION, true},
};

static size_t geometry_named(sim_json type)
{
    size_t i = 0;
    while (i < SIM_COUNT(geometries) && !sim_json_equals(type, geometries[i].name))
        i++;
    return i;
}

bool sim_geojson_is_geometry(sim_json type)
{
    return geometry_named(type) < SIM_COUNT(geometries) ||
           sim_json_equals(type, "GeometryCollection");
}

static bool visit(sim_geojson_visitor *visitor, sim_record_type type, sim_json coordinates,
                  sim_error *err)
{
    visitor->place = coordinates;
    if (!sim_json_is_array(coordinates))
        return sim_fail(err, "a geometry's coordinates must be in arrays");
    return !sim_json_first(coordinates) || visitor->visit(visitor, type, coordinates, err);
}

bool sim_geojson_walk(sim_geojson_visitor *visitor, sim_json json, sim_error *err)
{
    if (sim_json_is_null(json))
        return true;
    visitor->place = json;
    const sim_json type = sim_json_member(json, "type");
    if (sim_json_equals(type, "Feature"))
        return sim_geojson_walk(visitor, sim_json_member(json, "geometry"), err);
    if (sim_json_equals(type, "Topology"))
        return sim_fail(err, "this is TopoJSON; ogr2ogr -f GeoJSON converts it");
    const bool features = sim_json_equals(type, "FeatureCollection");
    if (!features && !sim_geojson_is_geometry(type))
        return sim_fail(err, "this \"type\" is neither a window's nor GeoJSON's");
    const size_t kind = geometry_named(type);
    const bool collection = kind == SIM_COUNT(geometries);
    const char *key = features ? "features" : collection ? "geometries" : "coordinates";
    const sim_json list = sim_json_member(json, key);
    if (!sim_json_is_array(list))
        return sim_fail(err, "the array \"%s\" is missing", key);
    if (!collection && !geometries[kind].many)
        return visit(visitor, geometries[kind].type, list, err);
    for (sim_json item = sim_json_first(list); item; item = sim_json_next(item))
        if (!(collection ? sim_geojson_walk(visitor, item, err)
                         : visit(visitor, geometries[kind].type, item, err)))
            return false;
    return true;
}

bool sim_geojson_position(sim_geojson_visitor *visitor, double xyz[static 3], sim_error *err)
{
    sim_json item = sim_json_is_array(visitor->place) ? sim_json_first(visitor->place) : NULL;
    if (!sim_json_read_number(&item, &xyz[0]) || !sim_json_read_number(&item, &xyz[1]))
        return sim_fail(err, "a position must start with two numbers");
    if (!sim_json_number(item, &xyz[2]))
        xyz[2] = NAN;
    visitor->place = sim_json_next(visitor->place);
    return true;
}

bool sim_geojson_polygon(sim_geojson_visitor *visitor, sim_json rings, sim_shape *shape,
                         sim_error *err)
{
    const size_t shell = shape->rings.size;
    for (sim_json ring = sim_json_first(rings); ring; ring = sim_json_next(ring)) {
        visitor->place = ring;
        if (!sim_json_is_array(ring))
            return sim_fail(err, "a ring must be an array of positions");
        double v[3];
        for (visitor->place = sim_json_first(ring); visitor->place;)
            if (!sim_geojson_position(visitor, v, err) || !sim_shape_vertex(shape, v[0], v[1], err))
                return false;
        if (!sim_shape_close(shape, shape->rings.size > shell, err))
            return false;
    }
    return true;
}

typedef struct {
    sim_geojson_visitor visitor;
    sim_shape *shape;
} shape_builder;

/* Points and lines add no area. */
static bool add_area(sim_geojson_visitor *visitor, sim_record_type type, sim_json coordinates,
                     sim_error *err)
{
    return type != SIM_TESSELLATION ||
           sim_geojson_polygon(visitor, coordinates, ((shape_builder *)visitor)->shape, err);
}

bool sim_geojson_shape(sim_json *json, sim_shape *shape, sim_error *err)
{
    shape_builder self = {{add_area, NULL}, shape};
    if (sim_geojson_walk(&self.visitor, *json, err))
        return true;
    *json = self.visitor.place ? self.visitor.place : *json;
    return false;
}
