#include "tool/context.h"

#include "tool/history.h"

bool sim_context_next(const sim_context *context, sim_record *record, bool *found, sim_error *err)
{
    const sim_call *call = context->call;
    for (bool wanted = false; !wanted;) {
        wanted = true;
        if (!sim_input_next(context->input, record, found, err) ||
            (*found && call->tool->admit &&
             !call->tool->admit(call->values, context, record, &wanted, err)))
            return false;
    }
    return true;
}

const sim_record *sim_context_given(const sim_context *context, const sim_record *record)
{
    const sim_keyed_windows *windows = &context->input->windows;
    return windows->windows.size > 0 ? sim_keyed_windows_find(windows, record, &(sim_error){0})
                                     : context->call->window;
}

const char *sim_context_command(const sim_context *context, bool random, sim_arena *arena,
                                sim_error *err)
{
    sim_buffer text = {0};
    sim_put_command(&text, context->call, random ? &context->seed : NULL);
    const char *command =
        sim_buffer_check(&text, err) ? sim_arena_string(arena, text.bytes, text.size, err) : NULL;
    sim_buffer_free(&text);
    return command;
}

bool sim_context_sign(const sim_context *context, sim_record *record, sim_error *err)
{
    const char *command =
        sim_context_command(context, sim_tool_is_random(context->call->tool), &record->text, err);
    return command && SIM_PUSH(record->history, command, err);
}

bool sim_put_record(sim_writer *writer, sim_chunk *chunk, const sim_record *record, sim_error *err)
{
    return sim_chunk_open(chunk, record, err) &&
           sim_chunk_rows(chunk, record, sim_record_rows(record), err) &&
           sim_chunk_close(chunk, record, err) && sim_writer_put(writer, chunk, err);
}

bool sim_write_record(sim_writer *writer, sim_style style, const sim_record *record, sim_error *err)
{
    sim_chunk chunk = {style};
    const bool ok = sim_put_record(writer, &chunk, record, err);
    sim_chunk_free(&chunk);
    return ok;
}

bool sim_context_write(const sim_context *context, sim_buffer *text, sim_error *err)
{
    const size_t size = text->size;
    text->size = 0;
    return sim_buffer_check(text, err) && sim_writer_bytes(context->writer, text->bytes, size, err);
}
