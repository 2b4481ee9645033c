/* The windows of JSON and binary records, which are often all the same. A chunk compares each with
 * the one before it, except for its first: only the writer knows what came before that. */
#include "io/writers.h"

#include <stdatomic.h>

#define SAME "\"same\""

enum { NOTEWORTHY_REPEATS = 100 * 1000 * 1000 }; /* bytes */

/* Chunks and the writer share it, as the JSON of a coastline is too long to copy for each chunk. */
struct sim_window_json {
    atomic_size_t users;
    sim_window *window;
    sim_buffer text;
};

static sim_window_json *format_window(sim_window *window)
{
    sim_error ignored;
    sim_window_json *json = SIM_NEW(sim_window_json, 1, &ignored);
    if (!json)
        return NULL;
    atomic_init(&json->users, 1);
    json->window = sim_window_retain(window);
    sim_put_json_window(&json->text, window);
    return json;
}

static sim_window_json *retain(sim_window_json *json)
{
    if (json)
        atomic_fetch_add(&json->users, 1);
    return json;
}

void sim_window_json_release(sim_window_json *json)
{
    if (!json || atomic_fetch_sub(&json->users, 1) > 1)
        return;
    sim_window_release(json->window);
    sim_buffer_free(&json->text);
    free(json);
}

static bool spelt_alike(const sim_window_json *a, const sim_window_json *b)
{
    return a && b &&
           (a->window == b->window || sim_buffer_equals(&a->text, b->text.bytes, b->text.size));
}

/* Makes `window` the chunk's last, and says whether it is spelt as the one that it replaces. */
static bool advance(sim_chunk *chunk, sim_window *window)
{
    sim_window_json *previous = chunk->windows.last;
    if (previous && previous->window == window)
        return true;
    sim_window_json *json = chunk->windows.last = window ? format_window(window) : NULL;
    chunk->text.failed |= window && (!json || json->text.failed);
    const bool alike = spelt_alike(previous, json);
    sim_window_json_release(previous);
    return alike;
}

void sim_put_record_window(sim_chunk *chunk, sim_window *window, const char *none)
{
    sim_chunk_windows *windows = &chunk->windows;
    const bool first = !windows->started, repeats = advance(chunk, window) && !first;
    const sim_window_json *json = windows->last;
    if (first) {
        windows->started = true;
        windows->first = retain(windows->last);
        windows->gap = json && chunk->style.window_once ? chunk->text.size : 0;
    }
    if (!json) {
        sim_buffer_put(&chunk->text, none);
    } else if (repeats && chunk->style.window_once) {
        sim_buffer_put(&chunk->text, SAME);
    } else if (!first || !chunk->style.window_once) {
        sim_buffer_add(&chunk->text, json->text.bytes, json->text.size);
        windows->repeated += repeats ? json->text.size : 0;
    }
}

bool sim_writer_fill_gap(const sim_writer *writer, const sim_chunk *chunk, sim_error *err)
{
    const sim_window_json *first = chunk->windows.first;
    return spelt_alike(writer->last_window, first)
               ? sim_writer_bytes(writer, SAME, strlen(SAME), err)
               : sim_writer_bytes(writer, first->text.bytes, first->text.size, err);
}

void sim_writer_take_windows(sim_writer *writer, sim_chunk *chunk, const sim_error *err)
{
    sim_chunk_windows *windows = &chunk->windows;
    if (!windows->started)
        return;
    const bool noted = writer->repeated > NOTEWORTHY_REPEATS;
    writer->repeated += windows->repeated;
    if (!windows->gap && spelt_alike(writer->last_window, windows->first))
        writer->repeated += windows->first->text.size;
    if (!noted && writer->repeated > NOTEWORTHY_REPEATS)
        sim_note(err, "repeats of the window have taken 100 MB of %s; `window-once` omits them",
                 writer->name ? writer->name : "the output");
    sim_window_json_release(writer->last_window);
    writer->last_window = retain(windows->last);
    sim_window_json_release(windows->first);
    *windows = (sim_chunk_windows){.last = windows->last};
}
