/* JSON objects that are not our records. */
#include "io/mark.h"
#include "io/readers.h"

bool sim_read_crs(sim_json crs, sim_record *record, sim_error *err)
{
    if (sim_json_is_null(crs))
        return true;
    sim_buffer text = {0};
    sim_json_compact(crs, &text);
    if (sim_buffer_check(&text, err))
        record->crs = sim_arena_string(&record->text, text.bytes, text.size, err);
    sim_buffer_free(&text);
    return record->crs;
}

static bool read_column(sim_json array, size_t column, bool first, sim_record *record,
                        sim_error *err)
{
    sim_block *rows = &record->rows;
    const char *name = record->columns.at[column];
    size_t count = 0;
    for (sim_json item = sim_json_first(array); item; item = sim_json_next(item))
        count++;
    if (!first && count != rows->rows)
        return sim_fail(err, "\"%s\" has %zu values, but the arrays before it have %zu", name,
                        count, rows->rows);
    if (first && !sim_block_reserve(rows, count, err))
        return false;
    rows->rows = count;
    double *cell = rows->column[column];
    for (sim_json item = sim_json_first(array); item; item = sim_json_next(item), cell++) {
        if (column >= record->dim && !sim_mark_from_json(cell, item, &rows->labels, err))
            return false;
        if (column < record->dim && !sim_json_number(item, cell))
            return sim_fail(err, "value %td of \"%s\" is not a number",
                            cell - rows->column[column] + 1, name);
    }
    return true;
}

/* {"x":[...],"y":[...]}, in which every array is a column. */
static bool read_arrays(sim_reader *reader, sim_json object, sim_record *record, sim_error *err)
{
    sim_strings names = {0};
    SIM_VECTOR(sim_json) arrays = {0};
    bool ok = true;
    for (sim_json key = sim_json_first(object), value; ok && key; key = sim_json_next(value)) {
        value = sim_json_next(key);
        const char *name = sim_json_text(key, "a key", &record->text, err);
        ok = name && (!sim_json_is_array(value) ||
                      (SIM_PUSH(names, name, err) && SIM_PUSH(arrays, value, err)));
    }
    if (ok && names.size == 0)
        ok = sim_fail(err, "this JSON is not a record, a window, GeoJSON, or arrays x and y");
    ok = ok && sim_reader_lay_out(reader, &names, record, err);
    for (size_t i = 0; ok && i < arrays.size; i++)
        ok = read_column(arrays.at[i], reader->layout.target.at[i], i == 0, record, err);
    free(names.at);
    free(arrays.at);
    return ok || sim_reader_within(reader, object, err);
}

bool sim_read_foreign_json(sim_reader *reader, sim_json json, sim_record *record, sim_error *err)
{
    if (sim_json_is_string(sim_json_member(json, "type")) && !sim_json_member(json, "x")) {
        record->type = SIM_WINDOW;
        record->window = sim_window_from_json(reader, json, err);
        return record->window && sim_read_crs(sim_json_member(json, "crs"), record, err);
    }
    const sim_json window = sim_json_member(json, "window");
    if (sim_json_is_object(window) && !(record->window = sim_window_from_json(reader, window, err)))
        return false;
    return read_arrays(reader, json, record, err);
}
