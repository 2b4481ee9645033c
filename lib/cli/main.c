/* From the command line to the exit status. */
#include "cli/console.h"
#include "cli/session.h"
#include "core/cpu.h"
#include "core/pool.h"
#include "core/version.h"
#include "io/number/number.h"
#include "io/spec.h"

#include <errno.h>
#include <inttypes.h>
#include <malloc.h>
#include <sys/random.h>

static bool choose_seed(cli_session *session, sim_error *err)
{
    const char *text = cli_common.seed;
    if (!text)
        return getentropy(&session->seed, sizeof session->seed) == 0 ||
               sim_fail(err, "the system gave no seed: %s; give one with --seed", strerror(errno));
    const size_t size = strlen(text);
    double number;
    errno = 0;
    if (size > 0 && strspn(text, "0123456789") == size)
        session->seed = strtoull(text, NULL, 10);
    else if (sim_parse_number(text, size, &number) && number >= 0 && number < SIM_MAX_WHOLE &&
             number == floor(number))
        session->seed = (uint64_t)number;
    else
        errno = EINVAL;
    return errno == 0 ||
           sim_misuse(err, "--seed must be a whole number from 0 to 2^64 - 1, not \"%.80s\"", text);
}

static bool write_command(cli_session *session, sim_error *err)
{
    cli_command(&session->arguments, session->tool, &session->command);
    if (!(session->tool->omits & CLI_RANDOM)) {
        if (!choose_seed(session, err))
            return false;
        sim_buffer_printf(&session->command, " --seed %" PRIu64, session->seed);
    }
    sim_buffer_string(&session->command);
    return sim_buffer_check(&session->command, err);
}

static bool open_output(cli_output *output, const char *path, const char *format, sim_error *err)
{
    output->style.unguarded = cli_common.no_guard;
    output->style.digits = cli_common.digits < 17 ? (int)cli_common.digits : 0;
    output->style.format = format ? sim_format_named(format)
                           : path ? sim_format_of_path(path)
                                  : NULL;
    if (format && !output->style.format)
        return sim_misuse(err, "there is no format \"%.80s\"; see pointsim(5)", format);
    return cli_output_open(output, path, err);
}

void cli_choose_formats(cli_session *session, sim_record_type type, sim_error *err)
{
    const cli_tool *tool = session->tool;
    const char *usual = tool->format               ? tool->format
                        : tool->kind == CLI_FILTER ? session->input.reader.format
                                                   : NULL;
    const sim_format *json = sim_format_named("json"),
                     *format = usual ? sim_format_named(usual) : NULL;
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        if (!session->outputs[i].style.format)
            session->outputs[i].style.format =
                i == 0 && format && format->types >> type & 1 ? format : json;
    if (!cli_common.seed && !(tool->omits & CLI_RANDOM) && session->outputs[0].style.format != json)
        sim_note(err, "the seed is %" PRIu64, session->seed);
}

static bool read_window_option(const cli_argument *given, sim_error *err)
{
    sim_record record = {0};
    const bool ok = sim_read_window(given->text, cli_read_options(), &record, err);
    sim_window_release(*given->option->window);
    *given->option->window = sim_window_retain(record.window);
    sim_record_free(&record);
    return ok || sim_fail_within(err, "--%s", given->option->name);
}

static bool open_channel(cli_session *session, const cli_argument *given, sim_error *err)
{
    if (strcmp(given->text, cli_common.output ? cli_common.output : "-") == 0)
        return sim_misuse(err, "--%s needs a file apart from the main output", given->option->name);
    return open_output(&session->outputs[given->option->channel], given->text, NULL, err);
}

static bool open_input(cli_session *session, sim_error *err)
{
    cli_input *input = &session->input;
    const char *path = session->arguments.file;
    bool windows_only = session->tool->kind == CLI_GENERATOR;
    for (size_t i = 0; i < session->arguments.given.size; i++) {
        const cli_argument given = session->arguments.given.at[i];
        if (given.option->names_input && session->arguments.file)
            return sim_misuse(err, "--%s names the input, so \"%.80s\" is one operand too many",
                              given.option->name, session->arguments.file);
        path = given.option->names_input ? given.text : path;
        input->unscreened |= given.option->names_input;
        windows_only &= !given.option->reads_input && !given.option->names_input;
    }
    input->optional = session->tool->optional_input;
    input->image = session->images.size ? session->images.at[0] : NULL;
    return cli_input_open(input, path, cli_common.window, windows_only, err);
}

static bool open_files(cli_session *session, sim_error *err)
{
    const cli_arguments *arguments = &session->arguments;
    bool ok = open_output(&session->outputs[0], cli_common.output, cli_common.format, err);
    for (size_t i = 0; ok && i < arguments->own; i++) {
        const cli_argument *given = cli_find(arguments, arguments->options.at[i]->name);
        if (given && given->option->window)
            ok = read_window_option(given, err);
        else if (given && given->option->channel)
            ok = open_channel(session, given, err);
    }
    return ok && cli_define(session, err) &&
           (session->tool->kind == CLI_STANDALONE || open_input(session, err));
}

static bool describe(cli_session *session, sim_error *err)
{
    sim_buffer *text = &session->command;
    if (cli_common.help)
        cli_help(&session->arguments, session->tool, text);
    else
        sim_buffer_printf(text, "%s (pointsim) " SIM_RELEASE "\n", session->tool->name);
    return cli_output_open(&session->outputs[0], NULL, err) &&
           sim_writer_bytes(&session->outputs[0].writer, text->bytes, text->size, err);
}

static bool work(cli_session *session, sim_error *err)
{
    const double threads = cli_common.threads > 0 ? cli_common.threads : (double)sim_cpu_count();
    session->threads = (size_t)sim_min(threads, SIM_MAX_THREADS);
    const cli_tool *tool = session->tool;
    return write_command(session, err) && (!tool->configure || tool->configure(session, err)) &&
           open_files(session, err) && (tool->run ? tool->run : cli_run)(session, err);
}

/* No file appears until all are whole. The main one is last, as it is make's target. */
static bool publish(cli_session *session, sim_error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < SIM_CHANNELS; i++)
        ok = cli_output_finish(&session->outputs[i], err);
    for (size_t i = SIM_CHANNELS; ok && i-- > 0;)
        ok = cli_output_publish(&session->outputs[i], err);
    return ok;
}

static void end_session(cli_session *session)
{
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        cli_output_free(&session->outputs[i]);
    cli_input_close(&session->input);
    for (size_t i = 0; i < session->images.size; i++)
        free(session->images.at[i]);
    free(session->images.at);
    free(session->bindings.at);
    sim_buffer_free(&session->command);
    cli_arguments_free(&session->arguments);
}

/* Blocks are freed and allocated again all the time. Returning them to the system in between would
 * cost a page fault for every 4 kB, each time. */
static void keep_freed_memory(void)
{
#ifdef M_TRIM_THRESHOLD
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
    mallopt(M_MMAP_THRESHOLD, 8 << 20);
#endif
}

int cli_main(const cli_tool *tool, int argc, char **argv)
{
    keep_freed_memory();
    cli_console console;
    cli_console_open(&console, tool->name);
    sim_error err = {.listener = &console.listener};
    cli_session session = {.tool = tool};
    bool ok = cli_parse(&session.arguments, tool, argc, argv, &err);
    cli_console_configure(&console);
    ok = ok && (cli_common.help || cli_common.version ? describe : work)(&session, &err) &&
         publish(&session, &err);
    end_session(&session);
    cli_console_close(&console, ok ? NULL : err.message);
    return ok ? 0 : err.status == SIM_MISUSED ? SIM_MISUSED : SIM_FAILED;
}
