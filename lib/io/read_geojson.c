/* GeoJSON (RFC 7946). */
#include "io/readers.h"

static bool read_ring(const sim_reader *reader, sim_json ring, bool hole, sim_shape *shape,
                      sim_error *err)
{
    if (!sim_json_is_array(ring))
        return sim_reader_fail(reader, ring, err, "a ring must be an array of positions");
    for (sim_json position = sim_json_first(ring); position; position = sim_json_next(position)) {
        const sim_json first = sim_json_is_array(position) ? sim_json_first(position) : NULL;
        double x, y;
        if (!sim_json_number(first, &x) || !sim_json_number(sim_json_next(first), &y))
            return sim_reader_fail(reader, position, err, "a position must start with two numbers");
        if (!sim_shape_vertex(shape, x, y, err))
            return false;
    }
    return sim_shape_close(shape, hole, err);
}

static bool read_polygon(const sim_reader *reader, sim_json rings, sim_shape *shape, sim_error *err)
{
    const size_t shell = shape->rings.size;
    if (!sim_json_is_array(rings))
        return sim_reader_fail(reader, rings, err, "a polygon must be an array of rings");
    for (sim_json ring = sim_json_first(rings); ring; ring = sim_json_next(ring))
        if (!read_ring(reader, ring, shape->rings.size > shell, shape, err))
            return false;
    return true;
}

bool sim_shape_from_geojson(const sim_reader *reader, sim_json json, sim_shape *shape,
                            sim_error *err)
{
    if (sim_json_is_null(json))
        return true;
    const sim_json type = sim_json_member(json, "type");
    if (sim_json_equals(type, "Feature"))
        return sim_shape_from_geojson(reader, sim_json_member(json, "geometry"), shape, err);
    const bool features = sim_json_equals(type, "FeatureCollection");
    const bool collection = features || sim_json_equals(type, "GeometryCollection");
    const bool polygon = sim_json_equals(type, "Polygon");
    if (!collection && !polygon && !sim_json_equals(type, "MultiPolygon"))
        return sim_json_member(json, "coordinates") || /* points and lines add no area */
               sim_reader_fail(reader, json, err,
                               "this \"type\" is neither a window's nor GeoJSON's");
    const char *key = features ? "features" : collection ? "geometries" : "coordinates";
    const sim_json list = sim_json_member(json, key);
    if (!sim_json_is_array(list))
        return sim_reader_fail(reader, json, err, "the array \"%s\" is missing", key);
    if (polygon)
        return read_polygon(reader, list, shape, err);
    for (sim_json item = sim_json_first(list); item; item = sim_json_next(item))
        if (!(collection ? sim_shape_from_geojson : read_polygon)(reader, item, shape, err))
            return false;
    return true;
}
