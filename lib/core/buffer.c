#include "core/buffer.h"

#include "core/memory.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

char *sim_buffer_room(sim_buffer *buffer, size_t size)
{
    if (!buffer->failed && size >= buffer->capacity - buffer->size) {
        sim_error ignored;
        const size_t wanted = buffer->size + size + 1;
        buffer->bytes = sim_grow(buffer->bytes, &buffer->capacity, wanted, 1, &ignored);
        buffer->failed = buffer->capacity < wanted;
    }
    return buffer->failed ? NULL : buffer->bytes + buffer->size;
}

void sim_buffer_add(sim_buffer *buffer, const char *bytes, size_t size)
{
    char *room = size ? sim_buffer_room(buffer, size) : NULL;
    if (room) {
        memcpy(room, bytes, size);
        buffer->size += size;
    }
}

void sim_buffer_put(sim_buffer *buffer, const char *text)
{
    sim_buffer_add(buffer, text, strlen(text));
}

void sim_buffer_char(sim_buffer *buffer, char c)
{
    sim_buffer_add(buffer, &c, 1);
}

void sim_buffer_utf8(sim_buffer *buffer, unsigned code_point)
{
    static const unsigned char lead[] = {0, 0xc0, 0xe0, 0xf0};
    int more = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    sim_buffer_char(buffer, (char)(lead[more] | code_point >> 6 * more));
    while (more-- > 0)
        sim_buffer_char(buffer, (char)(0x80 | (code_point >> 6 * more & 0x3f)));
}

void sim_buffer_printf(sim_buffer *buffer, const char *format, ...)
{
    size_t size = 64;
    for (char *room; (room = sim_buffer_room(buffer, size));) {
        va_list arguments;
        va_start(arguments, format);
        const int needed = vsnprintf(room, size + 1, format, arguments);
        va_end(arguments);
        buffer->failed = needed < 0;
        if ((size_t)needed <= size) {
            buffer->size += (size_t)needed;
            return;
        }
        size = (size_t)needed;
    }
}

const char *sim_buffer_string(sim_buffer *buffer)
{
    char *end = sim_buffer_room(buffer, 0);
    if (!end)
        return "";
    *end = '\0';
    return buffer->bytes;
}

bool sim_buffer_equals(const sim_buffer *buffer, const char *bytes, size_t size)
{
    return buffer->size == size && (size == 0 || memcmp(buffer->bytes, bytes, size) == 0);
}

bool sim_buffer_check(const sim_buffer *buffer, sim_error *err)
{
    return !buffer->failed || sim_out_of_memory(err);
}

void sim_buffer_free(sim_buffer *buffer)
{
    free(buffer->bytes);
    *buffer = (sim_buffer){0};
}
