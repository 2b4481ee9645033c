/* GeoJSON's features as rows: one for a point, for a straight piece of a line, or for all the
 * polygons of a feature. */
#include "io/geojson/geojson.h"
#include "io/geojson/readers.h"
#include "io/mark.h"

/* The ids of the columns that are not properties. The coordinates' ids are 0 and up. */
enum { HEIGHT = -1, ID = -2 };

typedef struct {
    sim_geojson_visitor visitor;
    sim_object_table *objects;
    size_t first; /* the feature's first row */
    bool prefers_polygons, left_out;
} feature;

static size_t planar_width(sim_record_type type)
{
    return type == SIM_POINTS ? 2 : type == SIM_SEGMENTS ? 4 : 0;
}

static const char *plural_of(sim_record_type type)
{
    return type == SIM_POINTS ? "points" : type == SIM_SEGMENTS ? "lines" : "polygons";
}

/* The first geometry fixes the type of the table, and the rest must agree. */
static bool fix_type(sim_object_table *objects, sim_record_type type, sim_error *err)
{
    if (objects->typed)
        return type == objects->table.type ||
               sim_fail(err, "there are %s among the %s; select one kind, as with ogr2ogr -where",
                        plural_of(type), plural_of(objects->table.type));
    objects->typed = true;
    objects->table.type = type;
    for (size_t c = 0; c < planar_width(type); c++)
        if (sim_object_table_column(objects, (double)c, "coordinate", err) == SIM_NONE)
            return false;
    return true;
}

static bool add_row(sim_object_table *objects, const double *coordinates, sim_error *err)
{
    const sim_block *rows = &objects->table.rows;
    if (!sim_object_table_add_row(objects, err))
        return false;
    for (size_t c = 0; c < planar_width(objects->table.type); c++)
        rows->column[c][rows->rows - 1] = coordinates[c];
    return true;
}

static bool add_point(feature *self, sim_error *err)
{
    const sim_block *rows = &self->objects->table.rows;
    double v[4];
    if (!sim_geojson_position(&self->visitor, v, err) || !add_row(self->objects, v, err))
        return false;
    if (isnan(v[2]))
        return true;
    const size_t column = sim_object_table_column(self->objects, HEIGHT, "z", err);
    if (column != SIM_NONE)
        rows->column[column][rows->rows - 1] = v[2];
    return column != SIM_NONE;
}

static bool add_line(feature *self, sim_json line, sim_error *err)
{
    double ends[5];
    self->visitor.place = sim_json_first(line);
    if (!sim_geojson_position(&self->visitor, ends, err))
        return false;
    if (!self->visitor.place)
        return sim_fail(err, "a line needs two positions");
    /* A repeated vertex makes no piece, unless it is all that there is. */
    const bool lone = !sim_json_next(self->visitor.place);
    while (self->visitor.place) {
        if (!sim_geojson_position(&self->visitor, ends + 2, err) ||
            ((lone || ends[0] != ends[2] || ends[1] != ends[3]) &&
             !add_row(self->objects, ends, err)))
            return false;
        memcpy(ends, ends + 2, 2 * sizeof *ends);
    }
    return true;
}

/* Forgets the points or lines so far, in favour of the polygons that have turned up. */
static bool start_again(feature *self, sim_error *err)
{
    sim_object_table *objects = self->objects;
    sim_object_table fresh = {.skipped = objects->skipped, .others = objects->features};
    const char *crs = objects->table.crs;
    fresh.table.features = objects->table.features;
    const bool ok =
        !crs || (fresh.table.crs = sim_arena_string(&fresh.table.text, crs, strlen(crs), err));
    sim_object_table_free(objects);
    *objects = fresh;
    self->first = 0;
    return ok;
}

/* Where only a window is wanted, a feature of any kind is a tile, though perhaps an empty one. */
static bool add_piece(sim_geojson_visitor *visitor, sim_record_type type, sim_json coordinates,
                      sim_error *err)
{
    feature *self = (feature *)visitor;
    sim_record *table = &self->objects->table;
    if (self->prefers_polygons && self->objects->typed && type != table->type) {
        if (table->type == SIM_TESSELLATION)
            return self->left_out = true;
        if (type == SIM_TESSELLATION && !start_again(self, err))
            return false;
    }
    if (table->type != SIM_WINDOW && !fix_type(self->objects, type, err))
        return false;
    if (table->type == SIM_POINTS)
        return add_point(self, err);
    if (table->type == SIM_SEGMENTS)
        return add_line(self, coordinates, err);
    if (table->rows.rows == self->first && !(SIM_PUSH(table->tiles, (sim_shape){0}, err) &&
                                             sim_object_table_add_row(self->objects, err)))
        return false;
    return type != SIM_TESSELLATION ||
           sim_geojson_polygon(visitor, coordinates, &table->tiles.at[self->first], err);
}

static bool add_properties(const feature *self, sim_json properties, sim_json id, sim_error *err)
{
    sim_object_table *objects = self->objects;
    sim_block *rows = &objects->table.rows;
    if (!sim_json_is_object_or_nothing(properties))
        return sim_fail(err, "a feature's \"properties\" must be an object");
    if (!sim_object_table_set_row(objects, properties, self->first, err))
        return false;
    if (!sim_json_is_null(id)) {
        const size_t column = sim_object_table_column(objects, ID, "id", err);
        if (column == SIM_NONE ||
            !sim_mark_from_json(&rows->column[column][self->first], id, &rows->labels, err))
            return false;
    }
    for (size_t c = planar_width(objects->table.type); c < rows->width; c++)
        for (size_t i = self->first + 1;
             i < rows->rows && objects->column_ids.cells.at[c] != HEIGHT; i++)
            rows->column[c][i] = rows->column[c][self->first];
    return true;
}

/* Whether only the union of the polygons is wanted, and not the features. */
static bool wants_union(const sim_reader *reader)
{
    return reader->options.as_window && !reader->options.apart;
}

bool sim_geojson_add_feature(sim_object_table *objects, const sim_reader *reader, sim_json json,
                             sim_error *err)
{
    feature self = {{add_piece, json},
                    objects,
                    objects->table.rows.rows,
                    reader->options.as_tiles || reader->options.apart};
    sim_json properties = NULL, id = NULL, crs = NULL;
    if (wants_union(reader))
        objects->table.type = SIM_WINDOW;
    if (!sim_geojson_walk(&self.visitor, json, err))
        return sim_reader_within(reader, self.visitor.place ? self.visitor.place : json, err);
    for (sim_json name = sim_json_first(json), value; name; name = sim_json_next(value)) {
        value = sim_json_next(name);
        properties = sim_json_equals(name, "properties") ? value : properties;
        id = sim_json_equals(name, "id") ? value : id;
        crs = sim_json_equals(name, "crs") && !objects->table.crs ? value : crs;
    }
    const bool empty = objects->table.rows.rows == self.first;
    if (empty && !self.left_out && reader->options.complete && !wants_union(reader))
        return sim_reader_fail(reader, json, err, "the feature has no geometry");
    objects->features += !empty;
    objects->others += empty && self.left_out;
    objects->skipped += empty && !self.left_out;
    return ((empty || add_properties(&self, properties, id, err)) &&
            sim_read_crs(crs, &objects->table, err)) ||
           sim_reader_within(reader, json, err);
}

/* The column of a property, or SIM_NONE. */
static size_t property_named(const sim_object_table *objects, const char *name)
{
    for (size_t c = 0; c < objects->column_ids.cells.size; c++)
        if (sim_cell_label(objects->column_ids.cells.at[c]) &&
            !strcmp(objects->table.columns.at[c], name))
            return c;
    return SIM_NONE;
}

/* Whether every cell of the column can be a replicate's number. */
static bool numbers_replicates(const sim_block *rows, size_t column)
{
    uint64_t sim;
    bool all = column != SIM_NONE;
    for (size_t i = 0; all && i < rows->rows; i++) {
        const sim_label *label = sim_cell_label(rows->column[column][i]);
        all = (!label || label->kind == SIM_LABEL_NUMERAL) &&
              sim_replicate_number(sim_cell_number(rows->column[column][i]), &sim);
    }
    return all;
}

/* Whether the column is the features' own ids, and a property says the same. */
static bool repeats_id(const sim_object_table *objects, size_t column)
{
    const sim_block *rows = &objects->table.rows;
    const size_t property =
        objects->column_ids.cells.at[column] == ID ? property_named(objects, "id") : SIM_NONE;
    bool same = property != SIM_NONE;
    for (size_t i = 0; same && i < rows->rows; i++)
        same = sim_cell_same(rows->column[column][i], rows->column[property][i]);
    return same;
}

/* Adds a column to the record. Underscores keep its name apart from the coordinates, from `sim`
 * and from the other properties. */
static bool add_mark(const sim_object_table *objects, size_t column, sim_record *head,
                     sim_error *err)
{
    const char *key = objects->table.columns.at[column];
    const bool property = sim_cell_label(objects->column_ids.cells.at[column]);
    const bool reserved = sim_geojson_reserves(head->type, key, strlen(key));
    sim_buffer name = {0};
    sim_buffer_printf(&name, "%s%s", key, reserved || strcmp(key, "sim") == 0 ? "_" : "");
    while (!name.failed && (sim_record_column(head, sim_buffer_string(&name)) != SIZE_MAX ||
                            (!property && property_named(objects, name.bytes) != SIM_NONE)))
        sim_buffer_char(&name, '_');
    const bool ok = sim_buffer_check(&name, err) && sim_record_add_column(head, name.bytes, err);
    if (ok && property && strcmp(key, name.bytes) != 0)
        sim_note(err, "the property \"%.80s\" is the column %.80s", key, name.bytes);
    sim_buffer_free(&name);
    return ok;
}

static bool place_axes(sim_object_table *objects, sim_layout *layout, sim_error *err)
{
    for (size_t axis = 0; axis < layout->head.dim; axis++) {
        const char *name = layout->head.columns.at[axis];
        const bool height = axis == 2 && layout->head.type == SIM_POINTS;
        size_t column = sim_levels_find(&objects->column_ids, height ? HEIGHT : (double)axis);
        column = column == SIM_NONE ? property_named(objects, name) : column;
        if (column == SIM_NONE && objects->table.rows.rows > 0)
            return sim_fail(err, "the window has %zu dimensions, but the points have no %s",
                            layout->head.dim, name);
        if (column != SIM_NONE)
            layout->target.at[column] = axis;
    }
    return true;
}

static bool lay_out(sim_object_table *objects, sim_reader *reader, sim_error *err)
{
    sim_layout *layout = &reader->layout;
    const sim_record *table = &objects->table;
    const size_t own = table->window ? table->window->dim : 2;
    const size_t dim = table->type != SIM_POINTS ? planar_width(table->type)
                       : reader->options.dim     ? reader->options.dim
                                                 : own;
    sim_layout_free(layout);
    bool ok = sim_record_start(&layout->head, table->type, dim, NULL, err);
    for (size_t c = 0; ok && c < table->columns.size; c++)
        ok = SIM_PUSH(layout->target, SIM_LAYOUT_SKIP, err);
    if (!ok || !place_axes(objects, layout, err))
        return false;
    const size_t sim = property_named(objects, "sim");
    if ((layout->numbered = numbers_replicates(&table->rows, sim)))
        layout->target.at[sim] = SIM_LAYOUT_SIM;
    for (size_t c = 0; ok && c < table->columns.size && table->type != SIM_WINDOW; c++)
        if (layout->target.at[c] == SIM_LAYOUT_SKIP && !repeats_id(objects, c)) {
            layout->target.at[c] = layout->head.columns.size;
            ok = add_mark(objects, c, &layout->head, err);
        }
    return ok;
}

bool sim_split_features_by_sim(sim_object_table *objects, sim_reader *reader, sim_record *record,
                               sim_error *err)
{
    reader->format = "geojson";
    if (wants_union(reader))
        objects->table.type = SIM_WINDOW;
    else if (objects->skipped > 0)
        sim_warn(err, "%s: left out %zu feature%s with no geometry", reader->source.name,
                 objects->skipped, objects->skipped > 1 ? "s" : "");
    if (objects->others > 0)
        sim_warn(err, "%s: left out %zu feature%s with no polygon", reader->source.name,
                 objects->others, objects->others > 1 ? "s" : "");
    if (objects->table.type == SIM_TESSELLATION && !reader->options.apart)
        sim_record_set_window(&objects->table, NULL);
    return (lay_out(objects, reader, err) || sim_fail_within(err, "%s", reader->source.name)) &&
           sim_split_by_sim(objects, reader, record, err);
}
