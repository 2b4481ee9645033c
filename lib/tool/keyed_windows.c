#include "tool/keyed_windows.h"

#include "geom/window/derive.h"
#include "io/mark.h"
#include "io/spec.h"

enum { MOST_KEYS = 64 };

void sim_put_keys(sim_buffer *out, const sim_record *record)
{
    for (size_t i = 0; i < record->keys.size; i++) {
        sim_buffer_printf(out, "%s%s ", i ? ", " : "", record->keys.at[i].name);
        sim_put_json_cell(out, record->keys.at[i].cell, 0);
    }
}

static bool refuse(const sim_keyed_windows *self, const char *fault, const sim_record *record,
                   sim_error *err)
{
    sim_buffer keys = {0};
    sim_put_keys(&keys, record);
    sim_fail(err, "%s has %s for %.300s", self->file, fault, sim_buffer_string(&keys));
    sim_buffer_free(&keys);
    return false;
}

/* The record's values of the keys that the file has. */
static void look_up_keys(const sim_keyed_windows *self, const sim_record *record, double *cells)
{
    for (size_t k = 0; k < self->names.size; k++) {
        const double *cell = sim_record_find_key(record, self->names.at[k]);
        cells[k] = cell ? *cell : (double)NAN;
    }
}

static bool find_names(sim_keyed_windows *self, const sim_record *first, const sim_strings *by,
                       sim_error *err)
{
    for (size_t k = 0; k < by->size; k++) {
        const bool is_column = sim_key_column(first, by->at[k]) != SIZE_MAX;
        if (is_column && first->type == SIM_POINTS && !first->window)
            return sim_fail(err,
                            "%s lists vertices; to give a window for each %s, it must hold "
                            "polygons, as GeoJSON or a column of WKT",
                            self->file, by->at[k]);
        if (((is_column && first->type == SIM_TESSELLATION) ||
             sim_record_find_key(first, by->at[k])) &&
            !SIM_PUSH(self->names, by->at[k], err))
            return false;
    }
    return self->names.size <= MOST_KEYS ||
           sim_misuse(err, "`by` can name at most %d keys", MOST_KEYS);
}

/* Reduces a part of the file to its window and its keys. */
static bool settle(sim_keyed_windows *self, sim_record *part, bool from_tiles, sim_error *err)
{
    sim_record window = {SIM_WINDOW};
    if (from_tiles) {
        sim_record_set_window(part, NULL);
        part->window = sim_window_of_tiles(part->tiles.at, part->tiles.size, err);
    }
    bool ok = (!from_tiles || part->window) && sim_record_frame_image(part, err) &&
              (part->window || refuse(self, "no window", part, err)) &&
              sim_record_copy_head(&window,
                                   &(sim_record){SIM_WINDOW, .window = part->window,
                                                 .crs = part->crs, .features = part->features},
                                   err) &&
              sim_record_add_keys(&window, part, err);
    sim_record_free(part);
    *part = window;
    double cells[MOST_KEYS];
    look_up_keys(self, part, cells);
    const size_t known = sim_tuples_count(&self->index),
                 place = ok ? sim_tuples_add(&self->index, cells, self->names.size, err) : SIM_NONE;
    return place != SIM_NONE && (place == known || refuse(self, "two windows", part, err));
}

static bool add_windows(sim_keyed_windows *self, sim_record *record, sim_error *err)
{
    const size_t first = self->windows.size;
    bool ok = sim_record_split(record, &self->names, &self->windows, err) ||
              sim_fail_within(err, "%s", self->file);
    for (size_t i = first; ok && i < self->windows.size; i++) {
        sim_record *part = &self->windows.at[i];
        ok = settle(self, part, part->keys.size > record->keys.size && part->tiles.size > 0, err);
    }
    return ok;
}

/* A file that cannot be read as records may still be one window, so that is not an error here. */
static bool read_each(sim_keyed_windows *self, sim_reader *reader, const sim_strings *by,
                      sim_error *err)
{
    sim_record record = {0};
    bool ok = true, found;
    if (!sim_reader_next(reader, &record, &found, &(sim_error){0}))
        found = false;
    if (found)
        ok = find_names(self, &record, by, err);
    while (ok && found && self->names.size > 0)
        ok = add_windows(self, &record, err) && sim_reader_next(reader, &record, &found, err);
    sim_record_free(&record);
    return ok;
}

static bool read_one(sim_keyed_windows *self, sim_reader *reader, sim_error *err)
{
    return SIM_PUSH(self->windows, (sim_record){0}, err) &&
           sim_next_window(reader, self->windows.at, err);
}

bool sim_keyed_windows_read(sim_keyed_windows *self, sim_files *files, const char *spec,
                            const sim_strings *by, sim_error *err)
{
    const char *path = spec + (*spec == '@');
    self->file = sim_file_name(path);
    const sim_buffer *text = sim_files_text(files, path, err);
    sim_read_options apart = files->options, whole = files->options;
    apart.apart = whole.as_window = true;
    sim_reader reader = {0};
    bool ok = text &&
              sim_reader_of_text(&reader, text->bytes, text->size, self->file, apart, err) &&
              read_each(self, &reader, by, err);
    sim_reader_close(&reader);
    ok = ok && (self->names.size > 0 ||
                (sim_reader_of_text(&reader, text->bytes, text->size, self->file, whole, err) &&
                 read_one(self, &reader, err)));
    sim_reader_close(&reader);
    return ok;
}

const sim_record *sim_keyed_windows_find(const sim_keyed_windows *self, const sim_record *pattern,
                                         sim_error *err)
{
    if (self->names.size == 0)
        return self->windows.at;
    double cells[MOST_KEYS];
    look_up_keys(self, pattern, cells);
    const size_t place = sim_tuples_find(&self->index, cells, self->names.size);
    return place != SIM_NONE || refuse(self, "no window", pattern, err) ? &self->windows.at[place]
                                                                        : NULL;
}

void sim_keyed_windows_free(sim_keyed_windows *self)
{
    free(self->names.at);
    sim_records_free(&self->windows);
    sim_tuples_free(&self->index);
}
