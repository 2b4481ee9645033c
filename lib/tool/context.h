/* What a call runs in: its input, its seed and its threads, and somewhere to write. */
#ifndef SIM_TOOL_CONTEXT_H
#define SIM_TOOL_CONTEXT_H

#include "io/writer.h"
#include "tool/input.h"

/* A conversation with the user, which the library cannot hold by itself. */
typedef struct sim_dialogue sim_dialogue;
struct sim_dialogue {
    bool interactive; /* a person is typing, and will want help and prompts */
    void (*say)(sim_dialogue *self, const char *text);
    /* The next line, which the caller may change until it asks again; or NULL at the end. */
    char *(*ask)(sim_dialogue *self, const char *prompt);
    /* Writes a record to a file, in the format that its name suggests. */
    bool (*save)(sim_dialogue *self, const char *path, const sim_record *record, sim_error *err);
};

struct sim_context {
    sim_call *call;
    sim_input *input;
    uint64_t seed;
    size_t threads;
    sim_dialogue *dialogue; /* NULL unless an interactive parameter was given at a shell */

    bool trial; /* a model is built only to find faults, and will not be drawn from */

    /* For a tool's `run`. */
    uint64_t first; /* the number of the first replicate */
    sim_writer *writer;
    sim_style style;
};

/* Replaces the record with the next one of the input that the tool admits. */
bool sim_context_next(const sim_context *context, sim_record *record, bool *found, sim_error *err);

/* The record whose window `window` gives to an input record, or NULL. */
const sim_record *sim_context_given(const sim_context *context, const sim_record *record);

static inline sim_window *sim_context_window(const sim_context *context, const sim_record *record)
{
    const sim_record *given = sim_context_given(context, record);
    return given ? given->window : NULL;
}

/* The call as a history holds it, in the arena. It has the seed if `random`. */
const char *sim_context_command(const sim_context *context, bool random, sim_arena *arena,
                                sim_error *err);
/* Adds the call to a record's history. */
bool sim_context_sign(const sim_context *context, sim_record *record, sim_error *err);

/* Both write a whole record. The first is for many, as the chunk remembers the text of their
 * window. */
bool sim_put_record(sim_writer *writer, sim_chunk *chunk, const sim_record *record, sim_error *err);
bool sim_write_record(sim_writer *writer, sim_style style, const sim_record *record,
                      sim_error *err);

/* Writes the text, and empties the buffer. */
bool sim_context_write(const sim_context *context, sim_buffer *text, sim_error *err);

#endif
