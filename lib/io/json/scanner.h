/* JSON, read in place. A value is checked once, and is then a pointer to its first byte. No tree is
 * built, so a number keeps its spelling, an error has its line, and rows can stream. */
#ifndef SIM_IO_JSON_SCANNER_H
#define SIM_IO_JSON_SCANNER_H

#include "core/buffer.h"
#include "core/cell.h"
#include "io/text/source.h"

enum { SIM_MAX_JSON_DEPTH = 200 };

/* NULL is a value that is not there, which every function here accepts. */
typedef const char *sim_json;

/* Checks the value that starts `*offset` bytes into the source, after any white space, reading as
 * much as it takes. Sets `start` to its offset, and `offset` to its end. Consumes nothing. */
bool sim_json_check(sim_source *source, size_t *offset, size_t *start, sim_error *err);
/* Passes one of the given punctuation marks likewise, and says which. */
bool sim_json_expect(sim_source *source, size_t *offset, const char *marks, char *found,
                     sim_error *err);

/* These two stream a container whose opening bracket has been consumed. The first consumes an item,
 * which lasts until the source is next read. The second consumes a key and its colon, and says
 * which of the `count` names it is, or `count` if none. At the end they consume the closing
 * bracket, and give NULL or SIZE_MAX. */
bool sim_json_take_item(sim_source *source, bool first, sim_json *item, sim_error *err);
bool sim_json_take_key(sim_source *source, bool first, const char *const *names, size_t count,
                       size_t *which, sim_error *err);
/* Consumes what lies between the values of a file: white space, and the RS of text sequences. */
bool sim_json_pass_gap(sim_source *source, sim_error *err);
/* Consumes any value likewise. */
bool sim_json_take(sim_source *source, sim_json *value, sim_error *err);
/* Passes a key and its colon as sim_json_check would, and stops at the value. */
bool sim_json_pass_key(sim_source *source, size_t *offset, const char *const *names, size_t count,
                       size_t *which, sim_error *err);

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

/* NaN and the infinities, which Python writes though JSON has none, count as null. */
static inline bool sim_json_is_null(sim_json value)
{
    return !value || *value == 'n' || *value == 'N' || value[*value == '-'] == 'I';
}

/* The items of an array, or the keys and values of an object by turns. */
sim_json sim_json_first(sim_json container);
sim_json sim_json_next(sim_json item);
/* The same, given where the item ends. */
sim_json sim_json_after(const char *end);
const char *sim_json_end(sim_json value);
sim_json sim_json_member(sim_json object, const char *key);

/* An object, null, or [], which is how PHP and R write an empty object. */
static inline bool sim_json_is_object_or_nothing(sim_json value)
{
    return sim_json_is_object(value) || sim_json_is_null(value) ||
           (sim_json_is_array(value) && !sim_json_first(value));
}

/* Whether it is this string, which must need no escapes. */
bool sim_json_equals(sim_json value, const char *text);
/* Whether it is a finite number. */
bool sim_json_number(sim_json value, double *number);
/* The same, and if so it advances to the next item. */
bool sim_json_pass_number(sim_json *item, double *number);
/* Whether it is an array of just so many. */
bool sim_json_numbers(sim_json array, double *numbers, size_t count);
/* Appends a string's text. */
void sim_json_unquote(sim_json string, sim_buffer *out);
/* A string's text in an arena; an error, saying what it was to be, if it is no string. */
const char *sim_json_text(sim_json value, const char *what, sim_arena *arena, sim_error *err);
/* Appends the value without white space. */
void sim_json_compact(sim_json value, sim_buffer *out);

#endif
