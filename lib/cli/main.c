/* From the command line to the exit status. */
#include "cli/arguments/arguments.h"
#include "cli/cli.h"
#include "cli/heap.h"
#include "cli/output/console.h"
#include "cli/output/dialogue.h"
#include "cli/run/session.h"
#include "core/cpu.h"
#include "core/pool.h"
#include "core/version.h"
#include "tool/value.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <sys/random.h>
#include <unistd.h>

typedef struct {
    sim_call *typed; /* what the command line says */
    sim_strings operands;
    cli_sweep sweep;
    sim_input input;
    cli_dialogue dialogue;
    cli_session session;
} command;

/* 0 unless standard output is a terminal. */
static size_t terminal_width(void)
{
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

static bool describe(command *self, sim_error *err)
{
    const sim_call *call = self->typed;
    cli_output *output = &self->session.outputs[0];
    sim_buffer text = {0};
    if (sim_given(call, "help"))
        cli_put_help(call, terminal_width(), &text);
    else if (sim_given(call, "describe"))
        cli_put_description(call, &text);
    else
        sim_buffer_printf(&text, "%s (pointsim) " SIM_RELEASE "\nsimd: %s\n", call->tool->name,
                          sim_path_name(sim_cpu_path()));
    const bool ok = sim_buffer_check(&text, err) && cli_output_open(output, NULL, err) &&
                    sim_writer_bytes(&output->writer, text.bytes, text.size, err);
    sim_buffer_free(&text);
    return ok;
}

/* The call that the run goes by: the command's own, or that of its table's first row. */
static sim_call *finish_call(command *self, sim_error *err)
{
    sim_call *call = self->typed;
    const sim_argument *table = sim_given(call, "params");
    if (!table) {
        const bool ok = (!sim_given(call, "rows") || sim_misuse(err, "--rows needs --params")) &&
                        cli_place_operands(call, &self->operands, &(sim_strings){0}, err) &&
                        sim_call_finish(call, err);
        return ok ? call : NULL;
    }
    cli_sweep *sweep = self->session.sweep = &self->sweep;
    call->files.took_stdin = strcmp(table->text, "-") == 0;
    const bool ok = cli_parameter_table_open(&sweep->table, call, err) &&
                    cli_place_operands(call, &self->operands, &sweep->table.names, err) &&
                    cli_sweep_begin(sweep, err);
    return ok ? sweep->opening.call : NULL;
}

static bool choose_seed(sim_context *context, sim_error *err)
{
    const char *text = context->call->common.seed;
    if (text)
        return cli_read_seed(text, &context->seed, err);
    return !sim_tool_is_random(context->call->tool) ||
           getentropy(&context->seed, sizeof context->seed) == 0 ||
           sim_fail(err, "the system gave no seed: %s; give one with --seed", strerror(errno));
}

static bool open_output(cli_output *output, const sim_common *common, const char *path,
                        const char *format, sim_error *err)
{
    output->style = (sim_style){format ? sim_format_named(format)
                                : path ? sim_format_of_path(path)
                                       : NULL,
                                sim_digits_kept(common->digits), .unguarded = common->no_guard,
                                .window_once = common->window_once};
    if (format && !output->style.format)
        return sim_misuse(err, "there is no format \"%.80s\"; see pointsim(5)", format);
    return cli_output_open(output, path, err);
}

static bool open_channel(cli_session *session, const sim_argument *given, sim_error *err)
{
    const sim_common *common = &session->context.call->common;
    const sim_param *param = given->param;
    cli_output *output = &session->outputs[param->channel];
    if (!open_output(output, common, given->text,
                     sim_format_of_path(given->text) ? NULL : param->format, err))
        return false;
    for (const cli_output *other = session->outputs; other < session->outputs + SIM_CHANNELS;
         other++)
        if (other != output && cli_outputs_collide(output, other))
            return sim_misuse(err, "--%s needs a file apart from %s, but %s is the same",
                              param->name,
                              other == session->outputs ? "the main output" : "the other outputs",
                              output->writer.name);
    return true;
}

static bool open_outputs(cli_session *session, sim_error *err)
{
    const sim_call *call = session->context.call;
    bool ok = open_output(&session->outputs[0], &call->common, call->common.output,
                          call->common.format, err);
    for (const sim_slot *slot = call->slots.at; ok && !slot->common; slot++) {
        const sim_argument *given =
            slot->param->channel ? sim_given(call, slot->param->name) : NULL;
        ok = !given || open_channel(session, given, err);
    }
    return ok;
}

/* One thread talks, and nothing else may write on its line. */
static bool open_dialogue(command *self, sim_error *err)
{
    sim_context *context = &self->session.context;
    const sim_call *call = context->call;
    for (size_t i = 0; !context->dialogue && i < call->arguments.size; i++) {
        const sim_param *param = call->arguments.at[i].param;
        if (!param->interactive)
            continue;
        const bool taken =
            call->files.took_stdin || (self->input.reading && sim_call_reads_stdin(call));
        if (!cli_dialogue_open(&self->dialogue, param->name, taken, err))
            return false;
        context->dialogue = &self->dialogue.dialogue;
        context->threads = 1;
        err->listener->progress = NULL;
    }
    return true;
}

static bool work(command *self, sim_error *err)
{
    cli_session *session = &self->session;
    sim_context *context = &session->context;
    sim_call *call = finish_call(self, err);
    if (!call)
        return false;
    const double threads =
        call->common.threads > 0 ? call->common.threads : (double)sim_cpu_count();
    *context =
        (sim_context){call, &self->input, .threads = (size_t)sim_min(threads, SIM_MAX_THREADS),
                      .first = (uint64_t)call->common.first, .writer = &session->outputs[0].writer};
    if (!choose_seed(context, err) || !open_outputs(session, err) ||
        !sim_input_open(&self->input, call, err) || !open_dialogue(self, err))
        return false;
    self->input.reader.threads = context->threads;
    if (!call->tool->run)
        return cli_run(session, err);
    cli_choose_formats(session, SIM_TABLE, err);
    context->style = session->outputs[0].style;
    return call->tool->run(call->values, context, err);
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

static void end_command(command *self)
{
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        cli_output_free(&self->session.outputs[i]);
    cli_dialogue_close(&self->dialogue);
    sim_input_close(&self->input);
    cli_sweep_close(&self->sweep);
    free(self->operands.at);
    sim_call_release(self->typed);
}

static bool obey(command *self, cli_console *console, int argc, char **argv, sim_error *err)
{
    self->typed->from_shell = true;
    if (!cli_parse_options(self->typed, argc, argv, &self->operands, err))
        return false;
    cli_console_configure(console, sim_given(self->typed, "quiet"),
                          sim_given(self->typed, "progress"));
    if ((cli_asks_about_tool(self->typed) ? describe : work)(self, err))
        return publish(&self->session, err);
    cli_explain_failure(self->typed, &self->operands, err);
    return false;
}

int cli_main(const sim_tool *tool, int argc, char **argv)
{
    cli_tune_heap();
    cli_console console;
    cli_console_open(&console, tool->name);
    sim_error err = {.listener = &console.listener};
    command self = {sim_call_new(tool, &err)};
    const bool ok = self.typed && obey(&self, &console, argc, argv, &err);
    end_command(&self);
    cli_console_close(&console, ok ? NULL : err.message);
    return ok ? 0 : err.status == SIM_MISUSED ? SIM_MISUSED : SIM_FAILED;
}
