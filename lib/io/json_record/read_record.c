/* Our JSON records, up to their rows. A record's members may come in any order. If `data` comes
 * last, as it does from our writer, the rows stream; otherwise the whole record is read first. */
#include "io/json_record/readers.h"
#include "io/mark.h"

enum { LOOKAHEAD = 4 << 20 };

enum {
    VERSION,
    TYPE,
    WINDOW,
    HISTORY,
    COLUMNS,
    XRANGE,
    YRANGE,
    DIM,
    SIM,
    KEYS,
    CRS,
    DATA,
    FEATURES,
    MEMBERS
};

static const char *const member_names[MEMBERS] = {
    "pointsim", "type", "window", "history", "columns", "xrange",  "yrange",
    "dim",      "sim",  "keys",   "crs",     "data",    "features"};

/* Where a record's members are, as offsets from its start, since the buffer may move. 0 means
 * absent. */
typedef struct {
    size_t member[MEMBERS];
    size_t window_size, end;
} member_offsets;

/* Whether all the members that are needed to read the rows have been seen. */
static bool has_head(const sim_source *source, const member_offsets *record)
{
    const size_t *has = record->member;
    return has[VERSION] && has[TYPE] && has[WINDOW] && has[HISTORY] &&
           (sim_json_equals(source->at + has[TYPE], "image")
                ? has[XRANGE] && has[YRANGE] && has[DIM]
                : has[COLUMNS] > 0);
}

/* Decides whether the rows at `offset` can stream, which they can if they are the last member.
 * In a record that is spelt as ours are, they are last if their line ends "]]}", and are taken
 * to be if it is very long. */
static bool may_stream(sim_source *source, const member_offsets *record, size_t offset,
                       bool *stream, sim_error *err)
{
    *stream = memcmp(source->at + offset - 1, ":[", 2) == 0 && has_head(source, record);
    for (size_t seen = offset; *stream && seen < offset + LOOKAHEAD;) {
        const char *end = memchr(source->at + seen, '\n', sim_source_size(source) - seen);
        if (end || source->exhausted) {
            end = end ? end : source->end;
            *stream = memcmp(end - 3 - (end[-1] == '\r'), "]]}", 3) == 0;
            break;
        }
        seen = sim_source_size(source);
        if (!sim_source_need(source, seen + 1, err))
            return false;
    }
    return true;
}

/* Whether the window at `offset` has the same text as the last one parsed, so that it need be
 * neither checked nor parsed again. */
static bool repeats_window(sim_reader *reader, size_t offset, bool *repeats, sim_error *err)
{
    const sim_buffer *last = &reader->window_text;
    sim_source *source = &reader->source;
    *repeats = false;
    /* Wait for just one byte more than has matched: the record may be short, and its writer
     * waiting for our answer. */
    for (size_t done = 0; reader->window && done < last->size;) {
        if (!sim_source_need(source, offset + done + 1, err))
            return false;
        const size_t size = sim_min_size(sim_source_size(source) - offset, last->size) - done;
        if (size == 0 || memcmp(source->at + offset + done, last->bytes + done, size) != 0)
            break;
        done += size;
        *repeats = done == last->size;
    }
    return true;
}

/* Checks an object's members and notes where they are. It stops short at rows that will stream,
 * and at GeoJSON's features. */
static bool scan_members(sim_reader *reader, member_offsets *record, sim_error *err)
{
    sim_source *source = &reader->source;
    size_t offset = 1;
    reader->streaming = false;
    for (char punctuation = ','; punctuation == ',';) {
        size_t member, start;
        bool known = false;
        if (!sim_json_check_key(source, &offset, member_names, MEMBERS, &member, err) ||
            (member == WINDOW && !repeats_window(reader, offset, &known, err)) ||
            (member == DATA && !may_stream(source, record, offset, &reader->streaming, err)))
            return false;
        start = offset;
        if (member < MEMBERS)
            record->member[member] = start;
        if (reader->streaming || (member == FEATURES && !record->member[VERSION]))
            return true;
        offset += known ? reader->window_text.size : 0;
        if (!(known || sim_json_check(source, &offset, &start, err)))
            return false;
        record->window_size = member == WINDOW ? offset - start : record->window_size;
        if (!sim_json_expect(source, &offset, ",}", &punctuation, err))
            return false;
    }
    record->end = offset;
    return true;
}

static bool is_empty_set(sim_json window)
{
    const sim_json parts = sim_json_equals(sim_json_member(window, "type"), "MultiPolygon")
                               ? sim_json_member(window, "coordinates")
                               : NULL;
    return sim_json_is_array(parts) && !sim_json_first(parts);
}

static bool read_window(sim_reader *reader, sim_json json, size_t size, sim_record *record,
                        sim_error *err)
{
    if (sim_json_is_null(json) || (record->type == SIM_WINDOW && is_empty_set(json)))
        return true;
    if (sim_json_equals(json, "same")) {
        sim_record_set_window(record, reader->previous_window);
        return record->window ||
               sim_reader_fail(reader, json, err,
                               "the window is \"same\", but %s; to cut up a file that was written "
                               "with `window-once`, pass it through ppconvert first",
                               reader->records > 1 ? "the record before has none"
                                                   : "no record comes before this one");
    }
    if (!reader->window || !sim_buffer_equals(&reader->window_text, json, size)) {
        sim_window_release(reader->window);
        reader->window = sim_window_from_json(reader, json, err);
        reader->window_text.size = 0;
        sim_buffer_add(&reader->window_text, json, size);
    }
    sim_record_set_window(record, reader->window);
    return reader->window && sim_buffer_check(&reader->window_text, err);
}

static bool read_strings(sim_json array, const char *what, sim_strings *list, sim_arena *arena,
                         sim_error *err)
{
    const bool lone = sim_json_is_string(array); /* as R unboxes an array of one */
    if (!lone && !sim_json_is_null(array) && !sim_json_is_array(array))
        return sim_fail(err, "%s must be in an array", what);
    for (sim_json item = lone ? array : sim_json_first(array); item;
         item = lone ? NULL : sim_json_next(item)) {
        const char *text = sim_json_text(item, what, arena, err);
        if (!text || !SIM_PUSH(*list, text, err))
            return false;
    }
    return true;
}

static bool read_key(sim_json name, sim_json value, sim_record *record, sim_error *err)
{
    const char *text = sim_json_text(name, "a key's name", &record->text, err);
    double cell;
    if (text && sim_record_find_key(record, text))
        return sim_fail(err, "the key \"%.80s\" comes twice", text);
    if (record->keys.size == SIM_MAX_COLUMNS)
        return sim_fail(err, "there are more than %d keys", SIM_MAX_COLUMNS);
    return text && sim_mark_from_json(&cell, value, &record->text, err) &&
           SIM_PUSH(record->keys, ((sim_record_key){text, cell}), err);
}

static bool read_keys(sim_json object, sim_record *record, sim_error *err)
{
    if (!sim_json_is_object_or_nothing(object))
        return sim_fail(err, "\"keys\" must be an object");
    for (sim_json name = sim_json_first(object), value; name; name = sim_json_next(value))
        if (!read_key(name, value = sim_json_next(name), record, err))
            return false;
    return true;
}

static bool read_header(const sim_json *member, sim_record *record, sim_error *err)
{
    double number = 1;
    if (member[VERSION] && (!sim_json_number(member[VERSION], &number) || number < 1))
        return sim_fail(err, "\"pointsim\" must be the number of the format's version");
    if (number > SIM_FORMAT_VERSION)
        return sim_fail(err, "this is version %g of the format, which needs a newer pointsim",
                        number);
    const bool model = sim_json_equals(member[TYPE], "model"); /* which serves as its window */
    record->type = model ? SIM_WINDOW : record->type;
    while (member[TYPE] && !model &&
           !sim_json_equals(member[TYPE], sim_record_type_name(record->type)))
        if ((int)++record->type == SIM_RECORD_TYPES)
            return sim_fail(err, "the record's \"type\" is not one that is known");
    if (!sim_json_is_null(member[SIM]) &&
        !(sim_json_number(member[SIM], &number) && sim_replicate_number(number, &record->sim)))
        return sim_fail(err, "\"sim\" must be a whole number from 1 up");
    return read_keys(member[KEYS], record, err) && sim_read_crs(member[CRS], record, err) &&
           read_strings(member[HISTORY], "each line of the history", &record->history,
                        &record->text, err);
}

static bool is_fact(sim_json name)
{
    bool known = sim_json_equals(name, "version");
    for (size_t i = 0; i < MEMBERS; i++)
        known |= sim_json_equals(name, member_names[i]);
    return !known;
}

/* Keeps a table's members that the format does not know, such as a p-value, as its facts. */
static bool read_facts(const sim_reader *reader, sim_json object, sim_record *record,
                       sim_error *err)
{
    sim_buffer json = {0};
    bool ok = true;
    for (sim_json name = sim_json_first(object), value;
         ok && name && !(reader->streaming && sim_json_equals(name, "data"));
         name = sim_json_next(value)) {
        value = sim_json_next(name);
        if (!is_fact(name))
            continue;
        json.size = 0;
        sim_json_compact(value, &json);
        const char *key = sim_json_text(name, "a key", &record->text, err);
        const char *text = sim_buffer_string(&json);
        ok = key && sim_buffer_check(&json, err) && sim_record_add_fact(record, key, text, err);
    }
    sim_buffer_free(&json);
    return ok;
}

static bool read_columns(sim_reader *reader, const sim_json *member, sim_record *record,
                         sim_error *err)
{
    const sim_record_type type = record->type;
    if (!sim_json_is_array(member[DATA]) && !sim_json_equals(member[DATA], "bin"))
        return sim_fail(err, "the record needs the array \"data\"");
    if (!member[COLUMNS] && type != SIM_IMAGE)
        return sim_fail(err, "the record needs the array \"columns\"");
    sim_strings names = {0};
    bool ok = type == SIM_IMAGE
                  ? SIM_PUSH(names, "value", err)
                  : read_strings(member[COLUMNS], "each column's name", &names, &record->text, err);
    if (type == SIM_IMAGE || type == SIM_TESSELLATION)
        ok = ok && sim_layout_init(&reader->layout, &names,
                                   (sim_layout_hints){.no_coordinates = true}, err);
    else
        ok = ok && sim_reader_lay_out(reader, &names, record, err);
    free(names.at);
    return ok;
}

static bool begin_rows(sim_reader *reader, sim_json data, sim_error *err)
{
    sim_source *source = &reader->source;
    if (sim_json_is_array(data)) {
        source->at = data + 1;
        reader->rows = sim_rows_json;
        reader->at_first_row = true;
        return true;
    }
    if (!sim_source_need(source, 1, err))
        return false;
    if (*source->at != '\n')
        return sim_source_fail(source, source->at, err,
                               "a binary record's header must end its line");
    source->at++;
    reader->format = "bin";
    reader->rows = sim_rows_bin;
    return true;
}

static bool read_record(sim_reader *reader, const member_offsets *found, sim_record *record,
                        sim_error *err)
{
    const char *start = reader->source.at;
    sim_json member[MEMBERS];
    for (size_t i = 0; i < MEMBERS; i++)
        member[i] = found->member[i] ? start + found->member[i] : NULL;
    if (!read_header(member, record, err) ||
        ((record->type == SIM_TABLE || record->type == SIM_IMAGE) &&
         !read_facts(reader, start, record, err)))
        return sim_reader_within(reader, start, err);
    if (!read_window(reader, member[WINDOW], found->window_size, record, err))
        return false;
    reader->source.at += found->end;
    if (record->type == SIM_WINDOW)
        return !sim_json_is_null(member[WINDOW]) ||
               sim_reader_fail(reader, start, err, "the record has no window");
    if ((record->type == SIM_IMAGE && !(record->image = sim_frame_from_json(start, err))) ||
        !read_columns(reader, member, record, err))
        return sim_reader_within(reader, start, err);
    return begin_rows(reader, member[DATA], err) &&
           (record->type != SIM_IMAGE || sim_read_pixels(reader, record->image, err)) &&
           (record->type != SIM_TESSELLATION || sim_read_tiles(reader, record, err));
}

bool sim_read_json_object(sim_reader *reader, sim_record *record, sim_error *err)
{
    member_offsets parts = {0};
    if (!scan_members(reader, &parts, err))
        return false;
    if (parts.member[FEATURES] && !parts.member[VERSION])
        return sim_read_collection(reader, record, err);
    if (parts.member[VERSION] || (parts.member[COLUMNS] && parts.member[DATA]))
        return read_record(reader, &parts, record, err);
    const sim_json whole = reader->source.at;
    reader->source.at += parts.end;
    return sim_read_foreign_json(reader, whole, record, err);
}

bool sim_finish_json_record(sim_reader *reader, sim_error *err)
{
    sim_source *source = &reader->source;
    reader->rows = NULL;
    for (size_t member; sim_json_take_key(source, false, member_names, MEMBERS, &member, err);) {
        sim_json value;
        if (member == SIZE_MAX)
            return true;
        if (reader->streaming && member < MEMBERS)
            return sim_source_fail(source, source->at, err,
                                   "in a long record, \"data\" must come last");
        if (!sim_json_take(source, &value, err))
            break;
    }
    return false;
}
