/* --help. share/completions reads its list of options. */
#include "cli/arguments/arguments.h"

enum { HELP_COLUMN = 28 };

static void put_option(const sim_param *param, sim_buffer *out)
{
    const size_t start = out->size;
    if (param->letter)
        sim_buffer_printf(out, "  -%c, ", param->letter);
    else
        sim_buffer_put(out, "      ");
    sim_buffer_printf(out, "--%s%s%s", param->name, param->value ? " " : "",
                      param->value ? param->value : "");
    const int room = HELP_COLUMN - (int)(out->size - start);
    sim_buffer_printf(out, "%s%*s%s", room < 2 ? "\n" : "", room < 2 ? HELP_COLUMN : room, "",
                      param->help);
    if (param->preset)
        sim_buffer_printf(out, "; default %s", param->preset);
    sim_buffer_char(out, '\n');
}

void cli_put_help(const sim_call *call, sim_buffer *out)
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
        put_option(slots[i].param, out);
    }
    sim_buffer_printf(out, "\nExample:\n  %s\n\nSee %s(1) and pointsim(7).\n", tool->example,
                      tool->name);
}
