/* JSON, read in place. A value is checked once, and is then a pointer to its first byte.
 *
 * Why this exists beside cJSON: cJSON serves the documents that are held whole, such as model
 * files and fits, and builds a tree of each. Rows and coordinates need what
 * a tree cannot give. They stream, so a record need not fit in memory; a number keeps its
 * spelling, so 1.70 and an identifier of 20 digits pass through; and an error has its line
 * number. The readers and writers must not call cJSON at all, as the link line that release 0.1.0
 * gave to C programs lacks it. */
#ifndef SIM_IO_JSON_SCANNER_H
#define SIM_IO_JSON_SCANNER_H

#include "core/buffer.h"
#include "core/cell.h"
#include "io/text/source.h"

enum { SIM_MAX_JSON_DEPTH = 200 };

/* A pointer to a checked value. NULL is a value that is absent; sim_json_end, sim_json_unquote
 * and sim_json_compact need one that is present. */
typedef const char *sim_json;

/* Checks the value that starts `*offset` bytes into the source, after any white space, reading as
 * much as it takes. Sets `start` to its offset, and `offset` to its end. Consumes nothing. */
bool sim_json_check(sim_source *source, size_t *offset, size_t *start, sim_error *err);
/* Advances `offset` past white space and one of the one or two characters in `choices`, and says
 * which it found. Consumes nothing. */
bool sim_json_expect(sim_source *source, size_t *offset, const char *choices, char *found,
                     sim_error *err);

/* These two stream an array or an object whose opening bracket has been consumed; `first` says
 * that nothing else has. The one consumes an item, which lasts until the source is next read.
 * The other consumes a key and its colon, and says which of the `count` names it is, or `count`
 * if none. At the end they consume the closing bracket, and give NULL or SIZE_MAX. */
bool sim_json_take_item(sim_source *source, bool first, sim_json *item, sim_error *err);
bool sim_json_take_key(sim_source *source, bool first, const char *const *names, size_t count,
                       size_t *which, sim_error *err);
/* Consumes what lies between the top-level values of a file: white space, and the record
 * separator of JSON text sequences (RFC 7464). */
bool sim_json_skip_between(sim_source *source, sim_error *err);
/* Checks and consumes the next value, which lasts until the source is next read. */
bool sim_json_take(sim_source *source, sim_json *value, sim_error *err);
/* Advances `offset` past a key and its colon to the value, and sets `which` as sim_json_take_key
 * does. Consumes nothing. */
bool sim_json_check_key(sim_source *source, size_t *offset, const char *const *names, size_t count,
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

/* These two step through the items of an array, or the keys and values of an object by turns.
 * They give NULL after the last. */
sim_json sim_json_first(sim_json container);
sim_json sim_json_next(sim_json item);
/* The item that follows the one that ends at `end`, or NULL. */
sim_json sim_json_after(const char *end);
/* The byte after the value. */
const char *sim_json_end(sim_json value);
/* The value of the first member with this key, or NULL. */
sim_json sim_json_member(sim_json object, const char *key);

/* An object, null, or [], which is how PHP and R write an empty object. */
static inline bool sim_json_is_object_or_nothing(sim_json value)
{
    return sim_json_is_object(value) || sim_json_is_null(value) ||
           (sim_json_is_array(value) && !sim_json_first(value));
}

/* Whether the value is this string, which must need no escapes. */
bool sim_json_equals(sim_json value, const char *text);
/* Reads the value if it is a finite number. */
bool sim_json_number(sim_json value, double *number);
/* Reads the item if it is a finite number, and then advances to the next. */
bool sim_json_read_number(sim_json *item, double *number);
/* Reads the array if it holds exactly `count` finite numbers. */
bool sim_json_numbers(sim_json array, double *numbers, size_t count);
/* Appends a string's text, with its escapes decoded. */
void sim_json_unquote(sim_json string, sim_buffer *out);
/* A copy of a string's text in the arena, or NULL. For any other value, the error says that
 * `what` must be a string. */
const char *sim_json_text(sim_json value, const char *what, sim_arena *arena, sim_error *err);
/* Appends the value without white space. */
void sim_json_compact(sim_json value, sim_buffer *out);

#endif
