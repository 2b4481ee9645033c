/* A FeatureCollection. Its features stream, so its text is never all in memory. */
#include "io/geojson/readers.h"

/* The members that matter. The last two are our own: the type of the records, and the window of
 * points or segments. */
enum { FEATURES, CRS, RECORD, WINDOW, MEMBERS };

static bool read_features(sim_reader *reader, sim_object_table *objects, sim_error *err)
{
    sim_source *source = &reader->source;
    if (*source->at != '[' && source->at < source->end)
        return sim_source_fail(source, source->at, err, "\"features\" must be an array");
    source->at += *source->at == '[';
    sim_json feature;
    for (bool first = true; sim_json_take_item(source, first, &feature, err); first = false)
        if (!feature || !sim_geojson_add_feature(objects, reader, feature, err))
            return !feature;
    return false;
}

static bool read_member(sim_reader *reader, size_t member, sim_object_table *objects,
                        sim_record_type *declared, sim_error *err)
{
    sim_record *table = &objects->table;
    sim_json value;
    if (member == FEATURES)
        return read_features(reader, objects, err);
    if (!sim_json_take(&reader->source, &value, err))
        return false;
    for (sim_record_type type = SIM_POINTS; member == RECORD && type <= SIM_WINDOW; type++)
        if (type != SIM_IMAGE && sim_json_equals(value, sim_record_type_name(type)))
            *declared = type;
    if (member == WINDOW && !table->window && sim_json_member(value, "type"))
        return (table->window = sim_window_from_json(reader, value, err));
    return member != CRS || sim_read_crs(value, table, err);
}

bool sim_read_collection(sim_reader *reader, sim_record *record, sim_error *err)
{
    static const char *const names[MEMBERS] = {"features", "crs", "record", "window"};
    sim_object_table objects = {.table.features = true};
    sim_record_type declared = SIM_POINTS;
    size_t member = 0;
    bool ok = true;
    reader->source.at++;
    for (bool first = true; ok && member != SIZE_MAX; first = false)
        ok = sim_json_take_key(&reader->source, first, names, MEMBERS, &member, err) &&
             (member == SIZE_MAX || read_member(reader, member, &objects, &declared, err));
    if (!objects.typed || (declared == SIM_WINDOW && objects.table.type == SIM_TESSELLATION))
        objects.table.type = declared;
    ok = ok && sim_split_features_by_sim(&objects, reader, record, err);
    sim_object_table_free(&objects);
    return ok;
}
