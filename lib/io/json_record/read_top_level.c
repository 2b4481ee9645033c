/* The top level of a JSON file, and the objects there that are not our records. */
#include "io/geojson/geojson.h"
#include "io/json_record/readers.h"
#include "io/mark.h"

/* What a top-level value is. Many features or rows make one record; each of the others is a
 * record by itself. */
typedef enum { FEATURE, ROW, WINDOW, COLUMNS, RECORD } json_kind;

/* pandas writes a column as an object, keyed by the row's name. */
static bool is_column(sim_json value)
{
    return sim_json_is_array(value) ||
           (sim_json_is_object(value) && !sim_json_member(value, "type"));
}

static json_kind kind_of(sim_json json)
{
    if (!sim_json_is_object(json))
        return ROW;
    const sim_json type = sim_json_member(json, "type");
    if (sim_json_equals(type, "Feature"))
        return FEATURE;
    size_t numbers = 0, columns = 0;
    sim_json x = NULL;
    for (sim_json name = sim_json_first(json), value; name; name = sim_json_next(value)) {
        value = sim_json_next(name);
        numbers += *value == '-' || (*value >= '0' && *value <= '9');
        columns += is_column(value);
        x = sim_json_equals(name, "x") ? value : x;
        if (sim_json_equals(name, "pointsim") ||
            (sim_json_is_array(value) &&
             (sim_json_equals(name, "features") ||
              (sim_json_equals(name, "columns") && sim_json_member(json, "data")))))
            return RECORD;
    }
    if (x)
        return sim_json_first(x) || sim_json_is_array(x) ? COLUMNS : ROW;
    if (sim_geojson_is_geometry(type))
        return FEATURE;
    if (sim_json_is_string(type) && numbers < 2)
        return WINDOW;
    return columns > numbers ? COLUMNS : ROW;
}

/* A row that is an array has only coordinates. */
static bool add_position(sim_object_table *objects, sim_json row, sim_error *err)
{
    sim_block *rows = &objects->table.rows;
    sim_json item = sim_json_first(row);
    for (size_t axis = 0; item && axis < 3; axis++, item = sim_json_next(item)) {
        const size_t column = sim_object_table_member(
            objects, (const char *[]){"\"x\"", "\"y\"", "\"z\""}[axis], err);
        if (column == SIM_NONE ||
            !sim_mark_from_json(&rows->column[column][rows->rows - 1], item, &rows->labels, err))
            return false;
    }
    return !item || sim_fail(err, "a row of more than x, y and z needs names: make it an object");
}

static bool add_item(sim_object_table *objects, const sim_reader *reader, json_kind kind,
                     sim_json item, sim_error *err)
{
    if (kind == FEATURE)
        return sim_geojson_add_feature(objects, reader, item, err);
    const size_t row = objects->table.rows.rows;
    return (sim_object_table_add_row(objects, err) &&
            (sim_json_is_object(item)  ? sim_object_table_set_row(objects, item, row, err)
             : sim_json_is_array(item) ? add_position(objects, item, err)
                                       : sim_fail(err, "a row must be an object or an array"))) ||
           sim_reader_within(reader, item, err);
}

static bool start_records(sim_object_table *objects, sim_reader *reader, json_kind kind,
                          sim_record *record, sim_error *err)
{
    if (kind == FEATURE)
        return sim_split_features_by_sim(objects, reader, record, err);
    const sim_read_options *options = &reader->options;
    const sim_record *table = &objects->table;
    const sim_layout_hints hints = {options->x_column, options->y_column,
                                    options->dim || !table->window ? options->dim
                                                                   : table->window->dim,
                                    .flat = true, .coordinates_optional = options->results};
    if (table->columns.size == 0)
        return sim_fail(err, "%s: this JSON is not a record, a window, GeoJSON or a table",
                        reader->source.name);
    return (sim_layout_init(&reader->layout, &table->columns, hints, err) ||
            sim_fail_within(err, "%s", reader->source.name)) &&
           sim_split_by_sim(objects, reader, record, err);
}

static bool add_column(sim_object_table *objects, sim_json name, sim_json values, sim_error *err)
{
    sim_block *rows = &objects->table.rows;
    const size_t width = rows->width, column = sim_object_table_member(objects, name, err);
    if (column == SIM_NONE)
        return false;
    const char *text = objects->table.columns.at[column];
    if (column < width)
        return sim_fail(err, "there are two columns named \"%.80s\"; rename one", text);
    size_t count = 0;
    for (sim_json item = sim_json_first(values); item; item = sim_json_next(item), count++) {
        item = sim_json_is_object(values) ? sim_json_next(item) : item;
        if ((column == 0 && !sim_object_table_add_row(objects, err)) ||
            (count < rows->rows &&
             !sim_mark_from_json(&rows->column[column][count], item, &rows->labels, err)))
            return false;
    }
    return count == rows->rows ||
           sim_fail(err, "\"%.80s\" has %zu values, but the arrays before it have %zu", text, count,
                    rows->rows);
}

/* Reads an object of columns, {"x":[...],"y":[...]}, which may have a window too. */
static bool add_columns(sim_object_table *objects, const sim_reader *reader, sim_json object,
                        sim_error *err)
{
    const sim_json window = sim_json_member(object, "window");
    if (sim_json_member(window, "type") &&
        !(objects->table.window = sim_window_from_json(reader, window, err)))
        return false;
    for (sim_json name = sim_json_first(object), value; name; name = sim_json_next(value)) {
        value = sim_json_next(name);
        if (is_column(value) && !add_column(objects, name, value, err))
            return sim_reader_within(reader, name, err);
    }
    return true;
}

/* Consumes the next value in the file if it is an object of this kind. Otherwise `item` is NULL. */
static bool take_same_kind(sim_source *source, json_kind kind, sim_json *item, sim_error *err)
{
    size_t offset = 0, start;
    *item = NULL;
    if (!sim_json_skip_between(source, err))
        return false;
    if (*source->at != '{')
        return true;
    if (!sim_json_check(source, &offset, &start, err))
        return false;
    if (kind_of(source->at) == kind) {
        *item = source->at;
        source->at += offset;
    }
    return true;
}

bool sim_read_foreign_json(sim_reader *reader, sim_json json, sim_record *record, sim_error *err)
{
    const json_kind kind = kind_of(json);
    if (kind == WINDOW) {
        record->type = SIM_WINDOW;
        record->window = sim_window_from_json(reader, json, err);
        return record->window && sim_read_crs(sim_json_member(json, "crs"), record, err);
    }
    sim_object_table objects = {0};
    bool ok = kind != COLUMNS || add_columns(&objects, reader, json, err);
    while (ok && json && kind != COLUMNS)
        ok = add_item(&objects, reader, kind, json, err) &&
             take_same_kind(&reader->source, kind, &json, err);
    ok = ok && start_records(&objects, reader, kind, record, err);
    sim_object_table_free(&objects);
    return ok;
}

static bool read_object(sim_reader *reader, sim_record *record, sim_error *err)
{
    sim_source *source = &reader->source;
    size_t offset = 0;
    if (!sim_json_skip_between(source, err))
        return false;
    if (*source->at != '{')
        return sim_source_fail(source, source->at, err,
                               source->at < source->end
                                   ? "expected a JSON object, which starts with {"
                                   : "the JSON is cut off");
    offset++;
    if (!sim_source_skip_space(source, &offset, err))
        return false;
    if (source->at[offset] == '}')
        return sim_source_fail(source, source->at, err, "the JSON object is empty");
    return sim_read_json_object(reader, record, err);
}

static bool next_in_array(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    size_t offset = 0;
    char punctuation;
    if (sim_split_has_next(reader))
        return sim_split_next(reader, record, err);
    if (!sim_json_expect(&reader->source, &offset, ",]", &punctuation, err))
        return false;
    reader->source.at += offset;
    if (punctuation == ',')
        return read_object(reader, record, err);
    reader->next = sim_next_json;
    return sim_next_json(reader, record, found, err);
}

/* Reads a top-level array, whose first item shows whether it is one table or holds whole
 * records. */
static bool read_array(sim_reader *reader, sim_record *record, sim_error *err)
{
    sim_source *source = &reader->source;
    sim_json item;
    source->at++;
    if (!sim_json_take_item(source, true, &item, err))
        return false;
    const json_kind kind = item ? kind_of(item) : FEATURE;
    if (kind != FEATURE && kind != ROW) {
        source->at = item;
        reader->next = next_in_array;
        return read_object(reader, record, err);
    }
    sim_object_table objects = {0};
    bool ok = true;
    while (ok && item)
        ok = add_item(&objects, reader, kind, item, err) &&
             sim_json_take_item(source, false, &item, err);
    ok = ok && start_records(&objects, reader, kind, record, err);
    reader->format = kind == FEATURE && !objects.typed ? "json" : reader->format;
    sim_object_table_free(&objects);
    return ok;
}

bool sim_next_json(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_source *source = &reader->source;
    if (sim_split_has_next(reader))
        return sim_split_next(reader, record, err);
    if (!sim_json_skip_between(source, err))
        return false;
    *found = source->at < source->end;
    return !*found || (*source->at == '[' ? read_array : read_object)(reader, record, err);
}
