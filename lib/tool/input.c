/* An input's records: cut into patterns, given their windows, and screened against them. */
#include "tool/input.h"

#include "geom/record_screen.h"
#include "io/spec.h"
#include "tool/doubts.h"

#define NO_WINDOW "%s has no window; give one with `window`, or use `window` bbox"

static const char *row_noun(sim_record_type type)
{
    return type == SIM_SEGMENTS ? "segment" : "point";
}

bool sim_input_lacks_window(const sim_input *input, sim_error *err)
{
    return sim_misuse(err, NO_WINDOW, input->name);
}

/* Puts the input's name, and the record's number and keys, before the message. */
static bool blame(const sim_input *input, const sim_record *record, sim_error *err)
{
    sim_buffer keys = {0};
    sim_put_keys(&keys, record);
    if (keys.size > 0)
        sim_error_prefix(err, "%.200s", sim_buffer_string(&keys));
    else if (record->sim)
        sim_error_prefix(err, "sim %llu", (unsigned long long)record->sim);
    sim_buffer_free(&keys);
    return sim_fail_within(err, "%s", input->name);
}

/* Reads the rest of the record, to add its rows that are outside to the count. */
static bool refuse_outside(sim_input *input, const sim_record *record, sim_block *block,
                           size_t count, sim_point example, sim_error *err)
{
    while (sim_input_has_rows(input)) {
        if (!sim_block_reset(block, block->width, err) ||
            !sim_reader_rows(&input->reader, block, SIM_BLOCK_ROWS, err))
            return false;
        count += sim_drop_outside(record, block, 0, &(sim_point){0});
    }
    sim_fail(err, "%zu %s%s outside the window, %s%s (%.10g, %.10g); `outside` drop leaves %s out",
             count, row_noun(record->type), count > 1 ? "s are" : " is",
             count > 1 ? "the first " : "", record->type == SIM_SEGMENTS ? "from" : "at", example.x,
             example.y, count > 1 ? "them" : "it");
    return blame(input, record, err);
}

static bool screen(sim_input *input, const sim_record *record, sim_block *block, size_t first,
                   sim_error *err)
{
    if (record->dim == 0 || !record->window || input->windows_only ||
        input->call->source.unscreened)
        return true;
    if (record->window->dim > (record->type == SIM_SEGMENTS ? 2 : record->dim))
        return sim_fail(err, "%s: the window has %zu dimensions, which is more than the %ss have",
                        input->name, record->window->dim, row_noun(record->type));
    sim_point example = {0};
    const size_t count = sim_drop_outside(record, block, first, &example);
    if (count == 0)
        return true;
    input->dropped += count;
    input->dropped_type = record->type;
    return input->call->common.outside == SIM_OUTSIDE_DROP ||
           refuse_outside(input, record, block, count, example, err);
}

bool sim_input_rows(sim_input *input, const sim_record *record, sim_block *block, size_t limit,
                    sim_error *err)
{
    while (sim_input_has_rows(input) && block->rows < limit) {
        const size_t first = block->rows;
        if (!sim_reader_rows(&input->reader, block, limit, err) ||
            !screen(input, record, block, first, err))
            return false;
    }
    return true;
}

bool sim_enclose_points(sim_record *record, const char *rule, sim_error *err)
{
    record->window = (strcmp(rule, "hull") == 0 ? sim_record_hull : sim_record_bounds)(record, err);
    return record->window || sim_fail_within(err, "`window` %s", rule);
}

static bool enclose_points(sim_input *input, sim_record *record, sim_error *err)
{
    sim_record_set_window(record, NULL);
    return sim_input_load(input, record, err) &&
           (sim_enclose_points(record, input->rule, err) ||
            (record->keys.size > 0 && blame(input, record, err)));
}

bool sim_input_set_window(sim_input *input, sim_record *record, sim_window *window, sim_error *err)
{
    sim_record_set_window(record, window);
    return screen(input, record, &record->rows, 0, err);
}

static bool leaves_window_to_tool(const sim_input *input)
{
    return input->given && input->call->source.clips;
}

static bool choose_window(sim_input *input, sim_record *record, sim_error *err)
{
    const sim_record *given = input->given;
    if (input->windows.windows.size > 0 &&
        !(given = sim_keyed_windows_find(&input->windows, record, err)))
        return false;
    if (given && !record->crs)
        record->crs = given->crs;
    if (leaves_window_to_tool(input))
        return true;
    if (given && !(input->call->source.keeps_windows && record->window))
        sim_record_set_window(record, given->window);
    else if (input->rule)
        return enclose_points(input, record, err);
    else if (!input->reading)
        return (record->window = sim_window_retain(sim_call_bare_window(input->call, err)));
    else if (input->windows_only)
        return sim_record_frame_image(record, err) &&
               (record->window || sim_fail(err, NO_WINDOW, input->name));
    return true;
}

static bool dequeue(sim_record_queue *queue, sim_record *record)
{
    if (queue->served == queue->waiting.size)
        return false;
    sim_record_free(record);
    *record = queue->waiting.at[queue->served];
    queue->waiting.at[queue->served++] = (sim_record){0};
    return true;
}

/* A window's record with no window is the empty set, in which there is nothing to generate. */
static bool read_record(sim_input *input, sim_record *record, bool *found, sim_error *err)
{
    for (;;) {
        if (input->held.waiting.size > 0)
            *found = dequeue(&input->held, record);
        else if (!sim_reader_next(&input->reader, record, found, err))
            return false;
        if (!*found || record->type != SIM_WINDOW || record->window || !input->windows_only ||
            input->given)
            return true;
        input->saw_empty_window = true;
        sim_warn(err, "an empty window gives no replicate");
    }
}

/* Patterns are numbered as they appear, but keep their own numbers while each table holds one. */
static bool cut_up(sim_input *input, sim_record *table, sim_error *err)
{
    sim_records *groups = &input->groups.waiting;
    groups->size = input->groups.served = 0;
    if (!sim_reader_rows(&input->reader, &table->rows, SIZE_MAX, err))
        return false;
    if (!sim_record_split(table, &input->call->common.by, groups, err))
        return sim_fail_within(err, "`by`");
    input->table_sim = table->sim;
    input->renumbering |= groups->size > 1 || !table->sim;
    for (size_t i = 0; i < groups->size; i++) {
        groups->at[i].sim = input->renumbering ? input->last_sim + 1 : table->sim;
        input->last_sim = groups->at[i].sim > input->last_sim ? groups->at[i].sim : input->last_sim;
    }
    return true;
}

static bool read_pattern(sim_input *input, sim_record *record, bool *found, sim_error *err)
{
    if ((*found = dequeue(&input->groups, record)))
        return true;
    return read_record(input, record, found, err) &&
           (!*found || input->call->common.by.size == 0 ||
            (cut_up(input, record, err) && dequeue(&input->groups, record)));
}

/* An input that turns out to be empty is an error, unless the tool can do without one. */
static bool do_without(sim_input *input, sim_error *err)
{
    if (input->saw_empty_window)
        return sim_fail(err, "%s has only empty windows", input->name);
    if (!input->optional)
        return sim_fail(err, "%s is empty", input->name);
    if (!input->given)
        sim_warn(err, "standard input is empty, so the window is %s; `window` gives another",
                 input->call->source.usual           ? "the model's"
                 : sim_call_first_image(input->call) ? "the image's domain"
                                                     : "the unit square");
    input->reading = false;
    return true;
}

static bool raise_doubts(sim_input *input, sim_record *record, sim_error *err)
{
    const bool measures = input->call->tool->measures;
    if (measures || input->rule)
        sim_warn_of_ignored_z(record, err);
    return !measures || (sim_input_load(input, record, err) &&
                         sim_warn_of_distances(record, input->reader.layout.degrees, err));
}

bool sim_input_next(sim_input *input, sim_record *record, bool *found, sim_error *err)
{
    sim_record_free(record);
    *found = false;
    if (input->reading && !read_pattern(input, record, found, err))
        return false;
    if (!*found && input->dropped > 0)
        sim_note(err, "dropped %zu %s%s outside the window", input->dropped,
                 row_noun(input->dropped_type), input->dropped > 1 ? "s" : "");
    if (!*found && input->records > 0)
        return true;
    if (!*found && input->reading && !do_without(input, err))
        return false;
    record->type = *found ? record->type : SIM_WINDOW;
    *found = true;
    input->records++;
    if (!choose_window(input, record, err))
        return false;
    /* Coordinates that the window lacks are marks. A reader sees to that, but records from
     * memory have not been through one. */
    if (record->type == SIM_POINTS && record->window && !leaves_window_to_tool(input))
        record->dim = sim_min_size(record->dim, record->window->dim);
    return (leaves_window_to_tool(input) || screen(input, record, &record->rows, 0, err)) &&
           raise_doubts(input, record, err);
}

bool sim_input_all(sim_input *input, sim_records *records, sim_error *err)
{
    sim_record record = {0};
    bool ok, found;
    while ((ok = sim_input_next(input, &record, &found, err)) && found &&
           (ok = sim_input_load(input, &record, err) && SIM_PUSH(*records, record, err)))
        record = (sim_record){0};
    sim_record_free(&record);
    return ok;
}
