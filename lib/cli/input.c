#include "cli/input.h"

#include "cli/arguments.h"
#include "io/spec.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_MS = 2000 };

sim_read_options cli_read_options(void)
{
    return (sim_read_options){cli_common.x_column, cli_common.y_column,
                              .repair = cli_common.repair};
}

/* A terminal, /dev/null, or nothing at all. */
static bool stdin_is_idle(void)
{
    struct stat status;
    return fstat(STDIN_FILENO, &status) != 0 || S_ISCHR(status.st_mode);
}

static bool open_reader(cli_input *input, const char *path, bool optional, sim_error *err)
{
    sim_read_options options = cli_read_options();
    options.as_window = input->windows_only && !input->bbox;
    options.dim = input->given.window ? input->given.window->dim : 0;
    if (!path && optional && stdin_is_idle())
        return true;
    if (!path && isatty(STDIN_FILENO))
        return sim_misuse(err, "there is no input; name a file, or pipe one in");
    if (!path && optional && poll(&(struct pollfd){.events = POLLIN}, 1, PATIENCE_MS) == 0)
        sim_note(err, "waiting for a window on standard input; -w gives one instead");
    input->reading = true;
    input->optional = optional && !path;
    return sim_reader_open(&input->reader, path ? path : "-", options, err);
}

bool cli_input_open(cli_input *input, const char *path, const char *window, bool windows_only,
                    sim_error *err)
{
    const bool piped = window && strcmp(window, "-") == 0;
    input->windows_only = windows_only;
    input->bbox = window && strcmp(window, "bbox") == 0;
    if (piped && (!path || strcmp(path, "-") == 0))
        return windows_only
                   ? open_reader(input, "-", false, err)
                   : sim_misuse(err, "-w - takes standard input, so name the input's file");
    if (window && !input->bbox && !sim_read_window(window, cli_read_options(), &input->given, err))
        return false;
    if (windows_only && input->given.window)
        return !path || sim_misuse(err, "both -w and the file \"%.80s\" give a window", path);
    return open_reader(input, path, windows_only && !window, err);
}

void cli_input_close(cli_input *input)
{
    sim_reader_close(&input->reader);
    sim_record_free(&input->given);
}

/* Counts the rest of the record's points that are outside, for the message. */
static bool refuse_outside(cli_input *input, const sim_record *record, sim_block *block,
                           size_t first, sim_error *err)
{
    size_t count = 0;
    double x = NAN, y = NAN;
    do {
        for (; first < block->rows; first++) {
            bool inside;
            const sim_rows row = sim_rows_slice(sim_rows_from(block, first), 0, 1);
            if (sim_window_test(record->window, row, &inside) > 0 && count++ == 0) {
                x = block->column[0][first];
                y = block->column[1][first];
            }
        }
        first = 0;
        if (!sim_block_reset(block, block->width, err) ||
            !sim_reader_rows(&input->reader, block, SIM_BLOCK_ROWS, err))
            return false;
    } while (block->rows > 0);
    sim_fail(err,
             "%zu point%s outside the window, %sat (%.10g, %.10g); --outside drop leaves %s out",
             count, count > 1 ? "s are" : " is", count > 1 ? "the first " : "", x, y,
             count > 1 ? "them" : "it");
    if (record->sim)
        sim_error_prefix(err, "sim %llu", (unsigned long long)record->sim);
    return sim_fail_within(err, "%s", input->reader.source.name);
}

static bool screen(cli_input *input, const sim_record *record, sim_block *block, size_t first,
                   sim_error *err)
{
    if (record->type != SIM_POINTS || !record->window || input->windows_only)
        return true;
    if (cli_common.outside == CLI_OUTSIDE_DROP) {
        input->dropped += block->rows;
        sim_window_clip(record->window, block, first);
        input->dropped -= block->rows;
        return true;
    }
    bool inside[SIM_BLOCK_ROWS];
    for (; first < block->rows; first += SIM_BLOCK_ROWS)
        if (sim_window_test(record->window,
                            sim_rows_slice(sim_rows_from(block, first), 0, SIM_BLOCK_ROWS),
                            inside) > 0)
            return refuse_outside(input, record, block, first, err);
    return true;
}

bool cli_input_rows(cli_input *input, const sim_record *record, sim_block *block, size_t limit,
                    sim_error *err)
{
    while (cli_input_has_rows(input) && block->rows < limit) {
        const size_t first = block->rows;
        if (!sim_reader_rows(&input->reader, block, limit, err) ||
            !screen(input, record, block, first, err))
            return false;
    }
    return true;
}

static bool choose_window(cli_input *input, sim_record *record, sim_error *err)
{
    if (input->given.crs && !record->crs)
        record->crs = input->given.crs;
    if (input->given.window) {
        sim_record_set_window(record, input->given.window);
    } else if (input->bbox) {
        sim_record_set_window(record, NULL);
        return cli_input_load(input, record, err) &&
               ((record->window = sim_record_bounds(record, err)) ||
                sim_fail_within(err, "-w bbox"));
    } else if (!input->reading) {
        record->window = input->image ? sim_window_mask(input->image, err) : sim_window_unit(err);
        return record->window;
    } else if (input->windows_only) {
        return sim_record_frame_image(record, err) &&
               (record->window ||
                sim_fail(err, "%s has no window; give one with -w, or use -w bbox",
                         input->reader.source.name));
    }
    return true;
}

bool cli_input_next(cli_input *input, sim_record *record, bool *found, sim_error *err)
{
    sim_record_free(record);
    *found = false;
    if (input->reading && !sim_reader_next(&input->reader, record, found, err))
        return false;
    if (!*found && input->dropped > 0)
        sim_note(err, "dropped %zu point%s outside the window", input->dropped,
                 input->dropped > 1 ? "s" : "");
    if (!*found && input->records > 0)
        return true;
    if (!*found && input->reading) {
        if (!input->optional)
            return sim_fail(err, "%s is empty", input->reader.source.name);
        sim_warn(err, "standard input is empty, so the window is %s; -w gives another",
                 input->image ? "the image's domain" : "the unit square");
        input->reading = false;
    }
    record->type = *found ? record->type : SIM_WINDOW;
    *found = true;
    input->records++;
    return choose_window(input, record, err) && screen(input, record, &record->rows, 0, err);
}
