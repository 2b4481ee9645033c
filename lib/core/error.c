#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* The length of the UTF-8 sequence that starts here, or 1 if the byte starts none. */
static size_t sequence_size(const unsigned char *text)
{
    const size_t size = *text >= 0xf0 ? 4 : *text >= 0xe0 ? 3 : *text >= 0xc2 ? 2 : 1;
    for (size_t i = 1; i < size; i++)
        if ((text[i] & 0xc0) != 0x80)
            return 1;
    return size;
}

void sim_replace_controls(char *text)
{
    char *out = text;
    for (size_t size; *text; text += size) {
        size = sequence_size((const unsigned char *)text);
        const unsigned last = (unsigned char)text[size - 1];
        if (size == 1 ? last < ' ' || last >= 0x7f : *text == '\xc2' && last < 0xa0)
            *out++ = last == '\n' || last == '\t' || last == '\r' ? ' ' : '?';
        else
            out = (char *)memmove(out, text, size) + size;
    }
    *out = '\0';
}

SIM_PRINTF(2, 0) static void format_line(char *line, const char *format, va_list arguments)
{
    vsnprintf(line, SIM_MESSAGE_SIZE, format, arguments);
    sim_replace_controls(line);
}

#define FORMAT_LINE(line, format)             \
    do {                                      \
        va_list arguments;                    \
        va_start(arguments, format);          \
        format_line(line, format, arguments); \
        va_end(arguments);                    \
    } while (0)

void sim_error_set(sim_error *err, sim_status status, const char *format, ...)
{
    char line[SIM_MESSAGE_SIZE]; /* an argument may be the old message */
    FORMAT_LINE(line, format);
    memcpy(err->message, line, strlen(line) + 1);
    err->status = status;
}

void sim_error_prefix(sim_error *err, const char *format, ...)
{
    char place[SIM_MESSAGE_SIZE];
    FORMAT_LINE(place, format);
    sim_error_set(err, err->status, "%s: %s", place, err->message);
}

void sim_note(const sim_error *err, const char *format, ...)
{
    if (!err->listener || !err->listener->note)
        return;
    char line[SIM_MESSAGE_SIZE];
    FORMAT_LINE(line, format);
    err->listener->note(err->listener, line);
}

void sim_progress(const sim_error *err, const char *format, ...)
{
    if (!err->listener || !err->listener->progress)
        return;
    char line[SIM_MESSAGE_SIZE];
    FORMAT_LINE(line, format);
    err->listener->progress(err->listener, line);
}
