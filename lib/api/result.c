#include "api/result.h"

enum { MOST_NOTES = 100 };

static void keep_note(sim_listener *listener, const char *text)
{
    sim_notes *self = (sim_notes *)listener;
    pthread_mutex_lock(&self->lock);
    size_t i = 0;
    while (i < self->lines.size && strcmp(self->lines.at[i], text) != 0)
        i++;
    sim_error ignored;
    const char *copy = i == self->lines.size && i < MOST_NOTES
                           ? sim_arena_string(&self->text, text, strlen(text), &ignored)
                           : NULL;
    if (copy)
        (void)SIM_PUSH(self->lines, copy, &ignored);
    pthread_mutex_unlock(&self->lock);
}

void sim_notes_init(sim_notes *notes)
{
    *notes = (sim_notes){{keep_note}, PTHREAD_MUTEX_INITIALIZER};
}

void sim_notes_free(sim_notes *notes)
{
    free(notes->lines.at);
    sim_arena_free(&notes->text);
}

sim_result *sim_result_new(const sim_call *call, const sim_notes *earlier, sim_error *err)
{
    sim_result *result = SIM_NEW(sim_result, 1, err);
    if (!result)
        return NULL;
    sim_notes_init(&result->notes);
    for (size_t i = 0; i < earlier->lines.size; i++)
        keep_note(&result->notes.listener, earlier->lines.at[i]);
    for (size_t i = 0; i < call->arguments.size; i++) {
        const sim_param *param = call->arguments.at[i].param;
        if (param->channel)
            result->outputs[param->channel] = param->name;
    }
    return result;
}

bool sim_result_add(sim_result *result, size_t channel, sim_record *record, sim_error *err)
{
    sim_data *data = sim_data_of(record, err);
    if (data && SIM_PUSH(result->records[channel], data, err))
        return true;
    sim_data_free(data);
    return false;
}

sim_data *sim_result_data(const sim_result *result, const char *output, size_t index)
{
    for (size_t c = 0; result && c < SIM_CHANNELS; c++)
        if (output ? result->outputs[c] && strcmp(result->outputs[c], output) == 0 : c == 0)
            return index < result->records[c].size ? result->records[c].at[index] : NULL;
    return NULL;
}

const char *sim_result_bytes(const sim_result *result, size_t *size)
{
    if (size)
        *size = result ? result->bytes.size : 0;
    return result ? result->bytes.bytes : NULL;
}

const char *sim_result_note(const sim_result *result, size_t index)
{
    return result && index < result->notes.lines.size ? result->notes.lines.at[index] : NULL;
}

void sim_result_free(sim_result *result)
{
    if (!result)
        return;
    for (size_t c = 0; c < SIM_CHANNELS; c++) {
        for (size_t i = 0; i < result->records[c].size; i++)
            sim_data_free(result->records[c].at[i]);
        free(result->records[c].at);
    }
    sim_buffer_free(&result->bytes);
    sim_notes_free(&result->notes);
    free(result);
}
