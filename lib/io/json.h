/* JSON, read in place. A value is checked once, and is then a pointer to its first byte. No tree is
 * built, so a number keeps its spelling, an error has its line, and rows can stream. */
#ifndef SIM_IO_JSON_H
#define SIM_IO_JSON_H

#include "core/buffer.h"
#include "core/cell.h"
#include "io/source.h"

enum { SIM_MAX_JSON_DEPTH = 200 };

/* NULL is a value that is not there, which every function here accepts. */
typedef const char *sim_json;

/* Checks the value that starts `*offset` bytes into the source, after any white space, reading as
 * much as it takes. Sets `start` to its offset, and `offset` to its end. Consumes nothing. */
bool sim_json_check(sim_source *source, size_t *offset, size_t *start, sim_error *err);
/* Passes one of the given punctuation marks likewise, and says which. */
bool sim_json_expect(sim_source *source, size_t *offset, const char *marks, char *found,
                     sim_error *err);

static inline bool sim_json_is_array(sim_json value)
{
    return value && *value == '[';
}

static inline bool sim_json_is_object(sim_json value)
{
    return value && *value == '{';
}

static inline bool sim_json_is_string(sim_json value)
{
    return value && *value == '"';
}

static inline bool sim_json_is_null(sim_json value)
{
    return !value || *value == 'n';
}

/* The items of an array, or the keys and values of an object by turns. */
sim_json sim_json_first(sim_json container);
sim_json sim_json_next(sim_json item);
const char *sim_json_end(sim_json value);
sim_json sim_json_member(sim_json object, const char *key);

/* Whether it is this string, which must need no escapes. */
bool sim_json_equals(sim_json value, const char *text);
/* Whether it is a finite number. */
bool sim_json_number(sim_json value, double *number);
/* Whether it is an array of just so many. */
bool sim_json_numbers(sim_json array, double *numbers, size_t count);
/* Appends a string's text. */
void sim_json_unquote(sim_json string, sim_buffer *out);
/* A string's text in an arena; an error, saying what it was to be, if it is no string. */
const char *sim_json_text(sim_json value, const char *what, sim_arena *arena, sim_error *err);
/* Appends the value without white space. */
void sim_json_compact(sim_json value, sim_buffer *out);

#endif
