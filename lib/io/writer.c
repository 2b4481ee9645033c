#include "io/number/number.h"
#include "io/writers.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

static const sim_format *const formats[] = {&sim_json_format, &sim_csv_format,     &sim_tsv_format,
                                            &sim_bin_format,  &sim_geojson_format, &sim_asc_format};

const sim_format *sim_format_named(const char *name)
{
    for (size_t i = 0; i < SIM_COUNT(formats); i++)
        if (strcasecmp(formats[i]->name, name) == 0)
            return formats[i];
    return NULL;
}

const sim_format *sim_format_of_path(const char *path)
{
    const char *dot = strrchr(path, '.');
    char key[16];
    if (!dot || snprintf(key, sizeof key, "%s.", dot) >= (int)sizeof key)
        return NULL;
    for (size_t i = 0; i < SIM_COUNT(formats); i++)
        if (strcasestr(formats[i]->extensions, key))
            return formats[i];
    return NULL;
}

double sim_as_written(double cell, int digits)
{
    if (!isfinite(cell))
        return sim_cell_plain(sim_cell_number(cell));
    char text[2 * SIM_NUMBER_ROOM] = {0};
    if (digits > 0) {
        *sim_print_rounded(text, cell, digits) = '\0';
        sim_scan_number(text, '.', &cell);
    }
    return cell;
}

/* Keeps the first preamble, and refuses a later one that differs. */
static bool match_preamble(sim_buffer *first, const sim_buffer *next, const sim_format *format,
                           sim_error *err)
{
    if (first->size == 0)
        sim_buffer_add(first, next->bytes, next->size);
    return sim_buffer_check(first, err) && sim_buffer_check(next, err) &&
           (sim_buffer_equals(first, next->bytes, next->size) ||
            sim_fail(err,
                     "the records differ in their %s, so one %s file cannot hold them; use "
                     "`format` json",
                     format->delimiter ? "columns" : "type or crs", format->name));
}

/* Adds a record's window to a run. */
static void merge_window(sim_shared_window *shared, sim_window *window)
{
    if (!shared->started) {
        *shared = (sim_shared_window){sim_window_retain(window), true};
    } else if (shared->window != window) {
        sim_window_release(shared->window);
        shared->window = NULL;
    }
}

static void forget_window(sim_shared_window *shared)
{
    sim_window_release(shared->window);
    *shared = (sim_shared_window){0};
}

static bool put_preamble(sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    const sim_format *format = chunk->style.format;
    sim_buffer preamble = {0};
    format->preamble(chunk, record, &preamble);
    const bool ok = match_preamble(&chunk->preamble, &preamble, format, err);
    sim_buffer_free(&preamble);
    return ok;
}

/* In a flat format a window's record has rows, which `digits` must not round. */
static bool put_window_rows(sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    const int digits = chunk->style.digits;
    chunk->style.digits = 0;
    const bool ok = sim_chunk_rows(chunk, record, (sim_rows){.count = 1}, err);
    chunk->style.digits = digits;
    return ok;
}

bool sim_chunk_open(sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    const sim_format *format = chunk->style.format;
    sim_record view;
    if (!(format->types & SIM_TYPE_BIT(record->type)))
        return sim_misuse(err, "the format %s cannot hold a record of type %s", format->name,
                          sim_record_type_name(record->type));
    if ((format->accepts && !format->accepts(chunk, record, err)) ||
        !sim_flat_head(chunk, record, &view, err) ||
        (format->preamble && !put_preamble(chunk, &view, err)))
        return false;
    if (!format->preamble)
        chunk->state = SIM_ROWS_NONE;
    /* A record of polygons has no coordinate columns, and needs no window beside them. */
    if (format->postscript)
        merge_window(&chunk->shared, record->dim > 0 ? record->window : NULL);
    if (format->open)
        format->open(chunk, &view);
    if (format->preamble && record->type == SIM_WINDOW && record->window)
        return put_window_rows(chunk, record, err);
    return sim_buffer_check(&chunk->text, err);
}

bool sim_chunk_rows(sim_chunk *chunk, const sim_record *record, sim_rows rows, sim_error *err)
{
    if (rows.count == 0)
        return true;
    sim_record view;
    if (!sim_flat_head(chunk, record, &view, err) || !sim_flat_rows(chunk, record, &rows, err))
        return false;
    sim_buffer *text = &chunk->text;
    const size_t start = text->size, separator = chunk->style.format->separator;
    chunk->style.format->rows(chunk, &view, rows);
    if (!sim_buffer_check(text, err))
        return false;
    if (chunk->state == SIM_ROWS_NONE && separator > 0) {
        text->size -= separator;
        memmove(text->bytes + start, text->bytes + start + separator, text->size - start);
    }
    chunk->starts_with_separator |= chunk->state == SIM_ROWS_UNKNOWN;
    chunk->state = SIM_ROWS_SOME;
    return true;
}

bool sim_chunk_close(sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    if (chunk->style.format->close)
        chunk->style.format->close(chunk, record);
    return sim_buffer_check(&chunk->text, err);
}

void sim_chunk_free(sim_chunk *chunk)
{
    sim_buffer_free(&chunk->text);
    sim_buffer_free(&chunk->preamble);
    sim_window_json_release(chunk->windows.first);
    sim_window_json_release(chunk->windows.last);
    forget_window(&chunk->shared);
    free(chunk->flat_columns.at);
    sim_block_free(&chunk->flat_rows);
    sim_buffer_free(&chunk->row_prefix);
    *chunk = (sim_chunk){0};
}

bool sim_writer_bytes(const sim_writer *writer, const char *bytes, size_t size, sim_error *err)
{
    if (writer->memory) {
        sim_buffer_add(writer->memory, bytes, size);
        return sim_buffer_check(writer->memory, err);
    }
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(writer->fd, bytes + done, size - done);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            return sim_fail(err, "cannot write %s: %s", writer->name, strerror(errno));
        if (written < 0)
            poll(&(struct pollfd){.fd = writer->fd, .events = POLLOUT}, 1, -1);
        else
            done += (size_t)written;
    }
    return true;
}

/* Writes the chunk's text from the offset `from`, with the window that it has left a gap for. */
static bool put_text(const sim_writer *writer, const sim_chunk *chunk, size_t from, sim_error *err)
{
    const sim_buffer *text = &chunk->text;
    const size_t gap = chunk->windows.gap, rest = gap ? gap : from;
    return (!gap || (sim_writer_bytes(writer, text->bytes + from, gap - from, err) &&
                     sim_writer_fill_gap(writer, chunk, err))) &&
           sim_writer_bytes(writer, text->bytes + rest, text->size - rest, err);
}

bool sim_writer_put(sim_writer *writer, sim_chunk *chunk, sim_error *err)
{
    const sim_buffer *preamble = &chunk->preamble, *text = &chunk->text;
    if (preamble->size + text->size == 0)
        return true;
    writer->format = chunk->style.format;
    const size_t unwritten = writer->preamble.size ? 0 : preamble->size;
    const size_t skip =
        chunk->starts_with_separator && !writer->has_rows ? writer->format->separator : 0;
    const bool ok =
        (preamble->size == 0 || match_preamble(&writer->preamble, preamble, writer->format, err)) &&
        sim_writer_bytes(writer, preamble->bytes, unwritten, err) &&
        (text->size == 0 || put_text(writer, chunk, skip, err));
    sim_writer_take_windows(writer, chunk, err);
    if (chunk->shared.started)
        merge_window(&writer->shared, chunk->shared.window);
    forget_window(&chunk->shared);
    if (chunk->state != SIM_ROWS_UNKNOWN)
        writer->has_rows = chunk->state == SIM_ROWS_SOME;
    chunk->text.size = chunk->preamble.size = 0;
    chunk->starts_with_separator = false;
    chunk->state = SIM_ROWS_UNKNOWN;
    return ok;
}

bool sim_writer_finish(sim_writer *writer, sim_error *err)
{
    if (!writer->format || !writer->format->postscript)
        return true;
    sim_buffer text = {0};
    writer->format->postscript(writer->shared.window, &text);
    const bool ok =
        sim_buffer_check(&text, err) && sim_writer_bytes(writer, text.bytes, text.size, err);
    sim_buffer_free(&text);
    return ok;
}

void sim_writer_free(sim_writer *writer)
{
    sim_buffer_free(&writer->preamble);
    forget_window(&writer->shared);
    sim_window_json_release(writer->last_window);
    writer->last_window = NULL;
}
