/* --help. share/completions reads its list of options. */
#include "cli/arguments/arguments.h"

#include <string.h>

enum { HELP_COLUMN = 28, NARROWEST = 2 * HELP_COLUMN };

/* Appends an option's help, which starts at HELP_COLUMN, in lines of at most `room` bytes. */
static void put_wrapped(const char *text, size_t room, sim_buffer *out)
{
    for (const char *space; strlen(text) > room && (space = memrchr(text, ' ', room + 1));
         text = space + 1)
        sim_buffer_printf(out, "%.*s\n%*s", (int)(space - text), text, HELP_COLUMN, "");
    sim_buffer_printf(out, "%s\n", text);
}

static void put_option(const sim_param *param, size_t width, sim_buffer *out)
{
    const size_t start = out->size;
    if (param->letter)
        sim_buffer_printf(out, "  -%c, ", param->letter);
    else
        sim_buffer_put(out, "      ");
    sim_buffer_printf(out, "--%s%s%s", param->name, param->value ? " " : "",
                      param->value ? param->value : "");
    const int room = HELP_COLUMN - (int)(out->size - start);
    sim_buffer_printf(out, "%s%*s", room < 2 ? "\n" : "", room < 2 ? HELP_COLUMN : room, "");
    sim_buffer help = {0};
    sim_buffer_put(&help, param->help);
    if (param->preset)
        sim_buffer_printf(&help, "; default %s", param->preset);
    put_wrapped(sim_buffer_string(&help), width < NARROWEST ? SIZE_MAX : width - HELP_COLUMN, out);
    out->failed |= help.failed;
    sim_buffer_free(&help);
}

void cli_put_help(const sim_call *call, size_t width, sim_buffer *out)
{
    const sim_tool *tool = call->tool;
    const sim_slot *slots = call->slots.at;
    sim_buffer_printf(out, "usage: %s [OPTION]...", tool->name);
    for (size_t i = 0; i < call->slots.size; i++)
        if (slots[i].param->operand)
            sim_buffer_printf(out,
                              slots[i].param->repeats                 ? " [%s]..."
                              : sim_param_is_required(slots[i].param) ? " %s"
                                                                      : " [%s]",
                              slots[i].param->value);
    sim_buffer_printf(out, "%s\n%s\n", tool->kind == SIM_STANDALONE ? "" : " [FILE]",
                      tool->summary);
    for (size_t i = 0; i < call->slots.size; i++) {
        if (i == 0 || slots[i].common != slots[i - 1].common)
            sim_buffer_put(out, slots[i].common ? "\nCommon options:\n" : "\n");
        put_option(slots[i].param, width, out);
    }
    sim_buffer_printf(out, "\nExample:\n  %s\n\nSee %s(1) and pointsim(7).\n", tool->example,
                      tool->name);
}
