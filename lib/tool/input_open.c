/* Where a tool's input and its windows come from. */
#include "tool/input.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_MS = 2000 };

static bool is_stdin(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

/* A terminal, /dev/null, or nothing at all. */
static bool stdin_is_idle(void)
{
    struct stat status;
    return fstat(STDIN_FILENO, &status) != 0 || S_ISCHR(status.st_mode);
}

static bool hold(sim_input *input, const sim_record *const *records, size_t count, sim_error *err)
{
    sim_records *held = &input->held.waiting;
    input->reading = count > 0;
    for (size_t i = 0; i < count; i++)
        if (!SIM_PUSH(*held, (sim_record){0}, err) ||
            !sim_record_copy(&held->at[i], records[i], err))
            return false;
    return true;
}

static bool open_file(sim_input *input, const char *path, sim_error *err)
{
    const sim_record *lent = sim_files_lent(&input->call->files, path);
    input->name = sim_file_name(path);
    if (lent)
        return hold(input, &lent, 1, err);
    sim_read_options options = input->call->files.options;
    options.as_window = input->windows_only && !input->rule;
    options.as_tiles = sim_given(input->call, "per-tile");
    options.dim = input->given ? input->given->window->dim : 0;
    input->reading = true;
    return sim_reader_open(&input->reader, path, options, err);
}

/* A generator with `by` and a file of windows makes a pattern in each. */
static bool list_windows(sim_input *input, const char *spec, sim_error *err)
{
    sim_keyed_windows listed = {0};
    const sim_strings *by = &input->call->common.by;
    const bool ok = sim_keyed_windows_read(&listed, &input->call->files, spec, by, err) &&
                    (listed.names.size == by->size ||
                     sim_fail(err, "%s does not have the propert%s that `by` names", listed.file,
                              by->size > 1 ? "ies" : "y"));
    input->name = listed.file;
    input->reading = true;
    input->held.waiting = listed.windows;
    listed.windows = (sim_records){0};
    sim_keyed_windows_free(&listed);
    return ok;
}

static bool open_path(sim_input *input, const char *path, sim_error *err)
{
    const bool lists = input->windows_only && !input->rule && input->call->common.by.size > 0;
    return (lists ? list_windows : open_file)(input, path, err);
}

static bool open_stdin(sim_input *input, sim_error *err)
{
    const bool taken = input->call->files.took_stdin;
    if (input->optional && (taken || stdin_is_idle()))
        return true;
    if (taken)
        return sim_misuse(err, "an option has taken standard input, so name the input's file");
    if (isatty(STDIN_FILENO))
        return sim_misuse(err, "there is no input; name a file, or pipe one in");
    if (input->optional && !input->given &&
        poll(&(struct pollfd){.events = POLLIN}, 1, PATIENCE_MS) == 0)
        sim_note(err, "waiting for a window on standard input; `window` gives one instead");
    return open_path(input, "-", err);
}

/* Opens the file if the call names one, and sets `settled` if nothing more is to be read. */
static bool open_named(sim_input *input, sim_call *call, bool *settled, sim_error *err)
{
    const char *path = call->source.path, *window = call->common.window;
    *input =
        (sim_input){call, "the input", .windows_only = !call->source.rows, .given = call->window,
                    .rule = window && sim_window_follows_points(window) ? window : NULL};
    *settled = true;
    if (call->tool->kind == SIM_STANDALONE)
        return true;
    if (is_stdin(window) && sim_call_reads_stdin(call))
        return input->windows_only
                   ? open_path(input, "-", err)
                   : sim_misuse(err, "`window` - takes standard input, so name the input's file");
    if (input->windows_only && window && !input->rule) {
        if (path)
            return sim_misuse(err, "both `window` and the file \"%.80s\" give a window", path);
        if (call->common.by.size > 0 && !sim_call_windows_may_differ(call))
            return sim_misuse(err, "`by` needs patterns to read, or a file with a window for each");
        return call->common.by.size == 0 || list_windows(input, window, err);
    }
    if (sim_call_windows_may_differ(call) &&
        !sim_keyed_windows_read(&input->windows, &call->files, window, &call->common.by, err))
        return false;
    input->given = input->given ? input->given : input->windows.windows.at;
    input->optional = !path && (call->tool->optional_input || (input->windows_only && !window));
    *settled = path;
    return !path || open_path(input, path, err);
}

bool sim_input_open(sim_input *input, sim_call *call, sim_error *err)
{
    bool settled;
    return open_named(input, call, &settled, err) && (settled || open_stdin(input, err));
}

bool sim_input_of_records(sim_input *input, sim_call *call, const sim_record *const *records,
                          size_t count, sim_error *err)
{
    bool settled;
    if (!open_named(input, call, &settled, err))
        return false;
    if (settled)
        return count == 0 ||
               sim_misuse(err, "with these parameters, %s takes no input", call->tool->name);
    return (count > 0 || input->optional ||
            sim_misuse(err, "%s needs an input", call->tool->name)) &&
           hold(input, records, count, err);
}

bool sim_input_beside(sim_input *input, const sim_input *main, const char *path, sim_error *err)
{
    sim_call *call = main->call;
    *input = (sim_input){call, .rule = main->rule, .given = main->given};
    return (!sim_call_windows_may_differ(call) ||
            sim_keyed_windows_read(&input->windows, &call->files, call->common.window,
                                   &call->common.by, err)) &&
           open_file(input, path, err);
}

void sim_input_close(sim_input *input)
{
    sim_reader_close(&input->reader);
    sim_keyed_windows_free(&input->windows);
    sim_records_free(&input->held.waiting);
    sim_records_free(&input->groups.waiting);
}
