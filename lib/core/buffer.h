/* Growing bytes. After a failed allocation a buffer ignores what it is given, so a writer appends
 * freely and calls sim_buffer_check once. It starts as {0}. */
#ifndef SIM_CORE_BUFFER_H
#define SIM_CORE_BUFFER_H

#include "core/error.h"

#include <stddef.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
    bool failed;
} sim_buffer;

/* Where `size` more bytes can be written, or NULL. The writer then advances buffer->size. */
char *sim_buffer_room(sim_buffer *buffer, size_t size);

void sim_buffer_add(sim_buffer *buffer, const char *bytes, size_t size);
void sim_buffer_put(sim_buffer *buffer, const char *text);
void sim_buffer_char(sim_buffer *buffer, char c);
/* Appends a code point in UTF-8. */
void sim_buffer_utf8(sim_buffer *buffer, unsigned code_point);
/* For words and integers. Doubles go through io/number/number.h, which is exact and ignores the
 * locale. */
void sim_buffer_printf(sim_buffer *buffer, const char *format, ...) SIM_PRINTF(2, 3);

/* The contents with a NUL after them; empty if the buffer has failed. */
const char *sim_buffer_string(sim_buffer *buffer);
bool sim_buffer_equals(const sim_buffer *buffer, const char *bytes, size_t size);
/* Fails if any allocation has failed since the buffer started. */
bool sim_buffer_check(const sim_buffer *buffer, sim_error *err);
void sim_buffer_free(sim_buffer *buffer);

#endif
