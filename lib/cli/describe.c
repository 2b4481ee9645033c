/* A tool and a command, in words: the help and the history. */
#include "cli/arguments.h"

enum { HELP_COLUMN = 28 };

static void put_option(const cli_option *option, sim_buffer *out)
{
    const size_t start = out->size;
    if (option->letter)
        sim_buffer_printf(out, "  -%c, ", option->letter);
    else
        sim_buffer_put(out, "      ");
    sim_buffer_printf(out, "--%s%s%s", option->name, option->value ? " " : "",
                      option->value ? option->value : "");
    const int room = HELP_COLUMN - (int)(out->size - start);
    sim_buffer_printf(out, "%s%*s%s\n", room < 2 ? "\n" : "", room < 2 ? HELP_COLUMN : room, "",
                      option->help);
}

void cli_help(const cli_arguments *arguments, const cli_tool *tool, sim_buffer *out)
{
    sim_buffer_printf(out, "usage: %s [OPTION]...", tool->name);
    for (size_t i = 0; i < arguments->own; i++) {
        const cli_option *option = arguments->options.at[i];
        if (option->operand)
            sim_buffer_printf(out,
                              option->repeat     ? " [%s]..."
                              : option->optional ? " [%s]"
                                                 : " %s",
                              option->value);
    }
    sim_buffer_printf(out, "%s\n%s\n", tool->kind == CLI_STANDALONE ? "" : " [FILE]",
                      tool->summary);
    for (size_t i = 0; i < arguments->options.size; i++) {
        sim_buffer_put(out, i == arguments->own ? "\nCommon options:\n" : i == 0 ? "\n" : "");
        put_option(arguments->options.at[i], out);
    }
    sim_buffer_printf(out, "\nExample:\n  %s\n\nSee %s(1) and pointsim(7).\n", tool->example,
                      tool->name);
}

void cli_quote(sim_buffer *out, const char *word)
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

/* Options are named, and in the tables' order, so one command has one spelling. */
void cli_command(const cli_arguments *arguments, const cli_tool *tool, sim_buffer *out)
{
    sim_buffer_put(out, tool->name);
    for (size_t i = 0; i < arguments->options.size; i++) {
        const cli_option *option = arguments->options.at[i];
        const cli_argument *last = option->incidental ? NULL : cli_find(arguments, option->name);
        for (const cli_argument *given = arguments->given.at; last && given <= last; given++) {
            if (given != last && !(given->option == option && option->repeat))
                continue;
            sim_buffer_printf(out, " --%s%s", option->name, option->value ? " " : "");
            if (option->value)
                cli_quote(out, given->text);
        }
    }
}
