#include "core/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Messages quote users' text, whose control characters could break the line or the terminal. */
SIM_PRINTF(2, 0) static void format_line(char *line, const char *format, va_list arguments)
{
    vsnprintf(line, SIM_MESSAGE_SIZE, format, arguments);
    for (char *c = line; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7f')
            *c = *c == '\n' || *c == '\t' || *c == '\r' ? ' ' : '?';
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
