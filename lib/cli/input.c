#include "cli/input.h"

#include "cli/arguments.h"
#include "io/spec.h"

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PATIENCE_MS = 2000 };

sim_read_options cli_read_options(void)
{
    return (sim_read_options){cli_common.x_column, cli_common.y_column, .repair = cli_common.repair,
                              .unguarded = cli_common.no_guard};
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
    if (!path && optional && !input->given.window &&
        poll(&(struct pollfd){.events = POLLIN}, 1, PATIENCE_MS) == 0)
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
    return open_reader(input, path, input->optional || (windows_only && !window), err);
}

void cli_input_close(cli_input *input)
{
    sim_reader_close(&input->reader);
    sim_record_free(&input->given);
    sim_window_release(input->usual);
}

static const char *row_noun(sim_record_type type)
{
    return type == SIM_SEGMENTS ? "segment" : "point";
}

/* Tests up to a block's worth of rows, and counts those outside. A segment goes by its two ends. */
static size_t test_rows(const sim_record *record, sim_rows rows, bool *inside)
{
    size_t outside = sim_window_test(record->window, rows, inside);
    for (size_t i = 0; record->type == SIM_SEGMENTS && i < rows.count; i++)
        if (inside[i] && !sim_window_contains(record->window, sim_rows_column(rows, 2)[i],
                                              sim_rows_column(rows, 3)[i])) {
            inside[i] = false;
            outside++;
        }
    return outside;
}

/* Of the rows from `first` on, drops those outside, and returns how many they were. The place of
 * the first of them goes in `example`. */
static size_t drop_outside(const sim_record *record, sim_block *block, size_t first,
                           sim_point *example)
{
    const sim_rows all = sim_rows_from(block, first);
    block->rows = first;
    for (size_t done = 0; done < all.count; done += SIM_BLOCK_ROWS) {
        const sim_rows rows = sim_rows_slice(all, done, SIM_BLOCK_ROWS);
        bool inside[SIM_BLOCK_ROWS];
        const bool whole = block->rows == rows.first, clean = test_rows(record, rows, inside) == 0;
        if (whole && clean) {
            block->rows += rows.count;
            continue;
        }
        if (whole) {
            const size_t i = (size_t)((bool *)memchr(inside, false, rows.count) - inside);
            *example = (sim_point){sim_rows_column(rows, 0)[i], sim_rows_column(rows, 1)[i]};
        }
        sim_block_pack(block, rows, inside);
    }
    return first + all.count - block->rows;
}

/* Reads the rest of the record, to add its rows that are outside to the count. */
static bool refuse_outside(cli_input *input, const sim_record *record, sim_block *block,
                           size_t count, sim_point example, sim_error *err)
{
    while (cli_input_has_rows(input)) {
        if (!sim_block_reset(block, block->width, err) ||
            !sim_reader_rows(&input->reader, block, SIM_BLOCK_ROWS, err))
            return false;
        count += drop_outside(record, block, 0, &(sim_point){0});
    }
    sim_fail(err, "%zu %s%s outside the window, %s%s (%.10g, %.10g); --outside drop leaves %s out",
             count, row_noun(record->type), count > 1 ? "s are" : " is",
             count > 1 ? "the first " : "", record->type == SIM_SEGMENTS ? "from" : "at", example.x,
             example.y, count > 1 ? "them" : "it");
    if (record->sim)
        sim_error_prefix(err, "sim %llu", (unsigned long long)record->sim);
    return sim_fail_within(err, "%s", input->reader.source.name);
}

static bool screen(cli_input *input, const sim_record *record, sim_block *block, size_t first,
                   sim_error *err)
{
    if (record->dim == 0 || !record->window || input->windows_only || input->unscreened)
        return true;
    if (record->window->dim > (record->type == SIM_SEGMENTS ? 2 : record->dim))
        return sim_fail(err, "%s: the window has %zu dimensions, which is more than the %ss have",
                        input->reader.source.name, record->window->dim, row_noun(record->type));
    sim_point example = {0};
    const size_t count = drop_outside(record, block, first, &example);
    if (count == 0)
        return true;
    input->dropped += count;
    input->dropped_type = record->type;
    return cli_common.outside == CLI_OUTSIDE_DROP ||
           refuse_outside(input, record, block, count, example, err);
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
    if (input->given.window && !(input->keeps_windows && record->window)) {
        sim_record_set_window(record, input->given.window);
    } else if (input->bbox) {
        sim_record_set_window(record, NULL);
        return cli_input_load(input, record, err) &&
               ((record->window = sim_record_bounds(record, err)) ||
                sim_fail_within(err, "-w bbox"));
    } else if (!input->reading) {
        record->window = input->usual   ? sim_window_retain(input->usual)
                         : input->image ? sim_window_mask(input->image, err)
                                        : sim_window_unit(err);
        return record->window;
    } else if (input->windows_only) {
        return sim_record_frame_image(record, err) &&
               (record->window ||
                sim_fail(err, "%s has no window; give one with -w, or use -w bbox",
                         input->reader.source.name));
    }
    return true;
}

/* A window's record with no window is the empty set, in which there is nothing to generate. */
static bool read_record(cli_input *input, sim_record *record, bool *found, sim_error *err)
{
    while (sim_reader_next(&input->reader, record, found, err)) {
        if (!*found || record->type != SIM_WINDOW || record->window || !input->windows_only ||
            input->given.window)
            return true;
        sim_warn(err, "an empty window gives no replicate");
    }
    return false;
}

bool cli_input_next(cli_input *input, sim_record *record, bool *found, sim_error *err)
{
    sim_record_free(record);
    *found = false;
    if (input->reading && !read_record(input, record, found, err))
        return false;
    if (!*found && input->dropped > 0)
        sim_note(err, "dropped %zu %s%s outside the window", input->dropped,
                 row_noun(input->dropped_type), input->dropped > 1 ? "s" : "");
    if (!*found && input->records > 0)
        return true;
    if (!*found && input->reader.records > 0)
        return sim_fail(err, "%s has only empty windows", input->reader.source.name);
    if (!*found && input->reading) {
        if (!input->optional)
            return sim_fail(err, "%s is empty", input->reader.source.name);
        if (!input->given.window)
            sim_warn(err, "standard input is empty, so the window is %s; -w gives another",
                     input->usual   ? "the model's"
                     : input->image ? "the image's domain"
                                    : "the unit square");
        input->reading = false;
    }
    record->type = *found ? record->type : SIM_WINDOW;
    *found = true;
    input->records++;
    return choose_window(input, record, err) && screen(input, record, &record->rows, 0, err);
}
