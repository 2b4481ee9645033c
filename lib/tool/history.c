#include "tool/history.h"

#include <inttypes.h>

void sim_put_shell_word(sim_buffer *out, const char *word)
{
    const char *plain = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+.,:/@=%";
    if (*word && !word[strspn(word, plain)]) {
        sim_buffer_put(out, word);
        return;
    }
    sim_buffer_char(out, '\'');
    for (; *word; word++)
        sim_buffer_add(out, *word == '\'' ? "'\\''" : word, *word == '\'' ? 4 : 1);
    sim_buffer_char(out, '\'');
}

void sim_put_option(sim_buffer *out, const char *name, const char *value)
{
    sim_buffer_put(out, " --");
    sim_buffer_put(out, name);
    if (value) {
        sim_buffer_char(out, ' ');
        sim_put_shell_word(out, value);
    }
}

static void put_arguments(sim_buffer *out, const sim_call *call, const sim_param *param)
{
    const sim_argument *end = call->arguments.at + call->arguments.size, *last = NULL;
    for (const sim_argument *given = call->arguments.at; given < end; given++) {
        if (given->param != param || given->implied)
            continue;
        if (param->repeats)
            sim_put_option(out, param->name, given->text);
        else
            last = given;
    }
    if (last)
        sim_put_option(out, param->name, param->value ? last->text : NULL);
}

void sim_put_command(sim_buffer *out, const sim_call *call, const uint64_t *seed)
{
    sim_buffer_put(out, call->tool->name);
    for (size_t i = 0; call->arguments.size > 0 && i < call->slots.size; i++)
        if (!call->slots.at[i].param->incidental)
            put_arguments(out, call, call->slots.at[i].param);
    if (seed)
        sim_buffer_printf(out, " --seed %" PRIu64, *seed);
}
