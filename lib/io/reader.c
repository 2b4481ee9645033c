/* Tells a file's format from its first bytes, and passes the reading on to that format. */
#include "geom/record_tiles.h"
#include "io/fast_rows.h"
#include "io/pixel_table.h"
#include "io/readers.h"

#include <stdio.h>

enum { SNIFF_SIZE = 128, LONGEST_PREFACE = 1 << 20, FIRST_CELLS = 1 << 16 };

bool sim_reader_open(sim_reader *reader, const char *path, sim_read_options options, sim_error *err)
{
    *reader = (sim_reader){.options = options};
    return sim_source_open_path(&reader->source, path, err);
}

bool sim_reader_of_text(sim_reader *reader, const char *text, size_t size, const char *name,
                        sim_read_options options, sim_error *err)
{
    *reader = (sim_reader){.options = options};
    return sim_source_of_text(&reader->source, text, size, name, err);
}

void sim_reader_close(sim_reader *reader)
{
    sim_source_close(&reader->source);
    sim_layout_free(&reader->layout);
    sim_close_table(reader);
    sim_close_fast_rows(reader);
    sim_window_release(reader->window);
    sim_window_release(reader->previous_window);
    sim_buffer_free(&reader->window_text);
    sim_block_free(&reader->buffered);
    *reader = (sim_reader){0};
}

static bool next_of_nothing(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    (void)reader, (void)record, (void)err;
    *found = false;
    return true;
}

/* A bracket alone does not show JSON, as a table's title may start with one: "[Plot 7]". */
static bool looks_like_json(const char *text)
{
    const char *item = text + 1 + strspn(text + 1, " \t\r\n");
    return *text == '{' || *text == '\x1e' || (*text == '[' && strchr("[]{\"-0123456789", *item));
}

/* Finds the first line that is not a comment, and reads enough of it to tell the format. A brace
 * is enough by itself: the program that wrote a short record may be waiting for our answer. */
static bool find_content(sim_source *source, size_t *offset, sim_error *err)
{
    while (sim_source_skip_space(source, offset, err) &&
           (source->at[*offset] == '{' || sim_source_need(source, *offset + SNIFF_SIZE, err))) {
        const char *line = source->at + *offset;
        if ((*line != '#' && strncmp(line, "//", 2) != 0) || *offset > LONGEST_PREFACE)
            return true;
        const char *next = sim_line_after(line, source->end);
        if (next < source->end || source->exhausted)
            *offset = (size_t)(next - source->at);
        else if (next - line > LONGEST_PREFACE)
            return true;
        else if (!sim_source_more(source, err))
            break;
    }
    return false;
}

static bool refuse_foreign(const sim_source *source, const char *text, sim_error *err)
{
    static const char *const kinds[][2] = {
        {"<?xml", "XML; ogr2ogr -f GeoJSON converts KML, GML and GPX"},
        {"SQLite format", "a database; ogr2ogr -f GeoJSON converts a GeoPackage"},
        {"```", "Markdown; remove the lines of backticks"},
    };
    for (size_t i = 0; i < SIM_COUNT(kinds); i++)
        if (strncmp(text, kinds[i][0], strlen(kinds[i][0])) == 0)
            return sim_fail(err, "%s: this is %s", source->name, kinds[i][1]);
    return true;
}

/* Chooses the format. The comments above the content are consumed, except for a table, as one of
 * them may be its header. */
static bool detect(sim_reader *reader, sim_error *err)
{
    sim_source *source = &reader->source;
    size_t offset = 0;
    if (!find_content(source, &offset, err) || !refuse_foreign(source, source->at + offset, err))
        return false;
    const char *text = source->at + offset;
    reader->format = "json";
    reader->next = source->at + strspn(source->at, " \t\r\n") == source->end ? next_of_nothing
                   : looks_like_json(text)                                   ? sim_next_json
                   : sim_looks_like_asc(text)                                ? sim_next_asc
                   : sim_looks_like_wkt(text)                                ? sim_next_wkt
                                                                             : sim_next_table;
    source->at += reader->next == sim_next_table ? 0 : offset;
    return true;
}

bool sim_reader_leave_out(sim_reader *reader, const char *name, const char *place, size_t index,
                          sim_error *err)
{
    if (reader->options.complete || reader->options.as_window || reader->options.as_image)
        return place ? sim_fail(err, "the row has no %.80s", name)
                     : sim_fail(err, "row %zu has no %.80s", index + 1, name);
    if (reader->unplaced++ == 0)
        snprintf(reader->first_unplaced, sizeof reader->first_unplaced, "%.80s, %s %zu", name,
                 place ? "on line" : "in row",
                 place ? sim_source_line(&reader->source, place) : index + 1);
    return true;
}

/* Warns of the rows that were left out of a record, once it has been read to its end. */
static void report_unplaced(sim_reader *reader, const sim_error *err)
{
    if (reader->rows || reader->unplaced == 0)
        return;
    sim_warn(err, "%s: left out %zu row%s with no coordinates (%s%s); `missing` error refuses them",
             reader->source.name, reader->unplaced, reader->unplaced > 1 ? "s" : "",
             reader->unplaced > 1 ? "the first lacks " : "it lacks ", reader->first_unplaced);
    reader->unplaced = 0;
}

/* Turns a record of points into the image whose pixels they list. */
static bool take_as_image(sim_reader *reader, sim_record *record, sim_error *err)
{
    if (!sim_reader_rows(reader, &record->rows, SIZE_MAX, err))
        return false;
    if (!(record->image = sim_image_of_table(record, err)))
        return sim_fail_within(err, "%s is not an image", reader->source.name);
    record->type = SIM_IMAGE;
    record->dim = record->columns.size = 0;
    sim_block_free(&record->rows);
    return true;
}

static bool skip_rows(sim_reader *reader, sim_error *err)
{
    sim_block block = {0};
    bool ok = true;
    while (ok && reader->rows)
        ok = sim_block_reset(&block, reader->layout.head.columns.size, err) &&
             sim_reader_rows(reader, &block, SIM_BLOCK_ROWS, err);
    sim_block_free(&block);
    return ok;
}

bool sim_reader_next(sim_reader *reader, sim_record *record, bool *found, sim_error *err)
{
    sim_record_free(record);
    *found = true;
    if (!(reader->next || detect(reader, err)) || !skip_rows(reader, err))
        return false;
    reader->records++;
    if (!reader->next(reader, record, found, err))
        return false;
    const bool pixels = reader->options.as_image && !reader->options.as_window;
    if (*found && pixels && record->type == SIM_POINTS && !take_as_image(reader, record, err))
        return false;
    report_unplaced(reader, err);
    reader->records -= !*found;
    if (record->window != reader->previous_window) {
        sim_window_release(reader->previous_window);
        reader->previous_window = sim_window_retain(record->window);
    }
    return true;
}

/* The block grows by stages, so that one of many columns and few rows takes little memory. */
bool sim_reader_rows(sim_reader *reader, sim_block *block, size_t limit, sim_error *err)
{
    while (reader->rows && block->rows < limit) {
        const size_t stage = block->rows + FIRST_CELLS / (block->width + 1) + 1;
        const size_t more = sim_min_size(limit - block->rows, sim_min_size(stage, SIM_BLOCK_ROWS));
        if (!sim_block_reserve(block, more, err) ||
            !reader->rows(reader, block, block->rows + more, err))
            return false;
    }
    report_unplaced(reader, err);
    return true;
}

bool sim_reader_lay_out(sim_reader *reader, const sim_strings *names, sim_record *record,
                        sim_error *err)
{
    const sim_read_options *options = &reader->options;
    const size_t own_dim = record->window ? record->window->dim : 0;
    const sim_layout_hints hints = {options->x_column, options->y_column,
                                    options->dim ? options->dim : own_dim,
                                    .no_coordinates = record->type == SIM_TABLE};
    if (!sim_layout_init(&reader->layout, names, hints, err))
        return false;
    sim_record_set_window(&reader->layout.head, record->window);
    return sim_record_start_like(record, &reader->layout.head, err) &&
           sim_block_reset(&record->rows, record->columns.size, err);
}

bool sim_reader_repair_tiles(const sim_reader *reader, sim_record *record, sim_error *err)
{
    const bool apart = reader->options.apart && record->type == SIM_TESSELLATION;
    return (apart ? sim_record_repair_each_tile
                  : sim_record_repair_tiles)(record, reader->options.repair, err);
}

bool sim_reader_whole(sim_reader *reader, sim_record *record, sim_error *err)
{
    bool found;
    return sim_reader_next(reader, record, &found, err) &&
           (found || sim_fail(err, "%s is empty", reader->source.name)) &&
           sim_reader_rows(reader, &record->rows, SIZE_MAX, err);
}

bool sim_read_first(const char *path, sim_read_options options, sim_record *record, sim_error *err)
{
    sim_reader reader;
    const bool ok =
        sim_reader_open(&reader, path, options, err) && sim_reader_whole(&reader, record, err);
    sim_reader_close(&reader);
    return ok;
}
