/* A model makes replicates, and knows nothing of formats, options or threads' timing.
 *
 * A replicate is a draw. One that streams is cut into parts, which `fill` makes independently and
 * in any order, each from a random stream of its own. One that cannot has no `fill`: its `begin`
 * makes the whole result. Many draws of one model may be under way at once. */
#ifndef SIM_PROCESS_MODEL_H
#define SIM_PROCESS_MODEL_H

#include "geom/record.h"
#include "random/rng.h"

typedef enum {
    SIM_USES_NOTHING,
    SIM_USES_BLOCKS, /* each block of the input's rows is a part */
    SIM_USES_RECORD, /* draw->input holds them all; if there is a `fill`, the parts are as above */
} sim_input_use;

/* Channel 0 is the main output. The others take by-products, such as a cluster process's parents.
 */
enum { SIM_CHANNELS = 3 };

/* Takes whole records from `begin`, ahead of the result. In a table, those that one replicate sends
 * to one channel run on without a break. */
typedef struct sim_sink sim_sink;
struct sim_sink {
    bool (*emit)(sim_sink *self, size_t channel, const sim_record *record, sim_error *err);
};

typedef struct {
    sim_key key;    /* the replicate's; parts use sim_key_with(key, index) */
    size_t threads; /* that `begin` may use, without a change in the result */
    const sim_record *input;
    sim_sink *sink;

    /* For `begin` to set. */
    size_t parts;      /* starts as the model's */
    sim_record result; /* if there is no `fill`: starts like the model's head, with no rows */
    double count;      /* the rest is the model's own business */
    struct sim_draw_state *state;
} sim_draw;

typedef struct {
    size_t index;
    sim_rng rng;
    sim_rows input;
} sim_part;

/* A model embeds this first in a struct of its own. */
typedef struct sim_model sim_model;
struct sim_model {
    sim_record head; /* the type, window and columns of its results */
    sim_input_use uses;
    double expected; /* points in a replicate, roughly or at most */
    double effort;   /* the work of a replicate, with a uniform point as 1; 0 means `expected` */
    size_t parts;
    /* If not 0, a replicate is so many records on channel 0, of which its result is the last. The
     * model sets each one's `sim` to its place among them, from 1. */
    size_t series;

    /* How to explain a count that is too large. By default, as an intensity over the window. */
    bool fixed_count;
    const char *extent_name; /* such as "a length" */
    double extent;

    /* Any of these may be NULL. `prepare` does the set-up that should wait until the size of the
     * job has been approved. `fill` appends to `out`, and `end` frees a draw's state. */
    bool (*prepare)(sim_model *model, sim_error *err);
    bool (*begin)(const sim_model *model, sim_draw *draw, sim_error *err);
    bool (*fill)(const sim_model *model, const sim_draw *draw, sim_part *part, sim_block *out,
                 sim_error *err);
    void (*end)(sim_draw *draw);
    void (*destroy)(sim_model *model);
};

/* For constructors: returns the model if `ok`, and otherwise frees it. */
sim_model *sim_model_done(sim_model *model, bool ok);
void sim_model_free(sim_model *model);

#define SIM_USUAL_MAX_POINTS 1e9

/* Refuses a model whose replicates are too large, and otherwise prepares it. */
bool sim_model_approve(sim_model *model, double max_points, sim_error *err);

/* Fails unless the window is planar. */
bool sim_require_plane(const sim_window *window, sim_error *err);

/* How many parts of a block's size it takes to hold `count` things. */
size_t sim_parts_for(double count);

/* How many of `count` things fall to a part. */
static inline size_t sim_part_size(const sim_part *part, double count)
{
    return (size_t)sim_min(count - (double)part->index * SIM_BLOCK_ROWS, SIM_BLOCK_ROWS);
}

/* The stream for what `begin` draws. */
static inline sim_rng sim_draw_stream(const sim_draw *draw)
{
    return sim_stream(sim_key_with(draw->key, UINT64_MAX));
}

/* The caller sets key, threads, input and sink, and ends the draw even if this fails. */
bool sim_draw_begin(const sim_model *model, sim_draw *draw, sim_error *err);
void sim_draw_end(const sim_model *model, sim_draw *draw);
/* The type, window and columns of a draw that has begun. */
const sim_record *sim_draw_head(const sim_model *model, const sim_draw *draw);
/* A part's rows, made in `scratch` if need be. `block` is its input, unless the draw has it all. */
bool sim_draw_part(const sim_model *model, const sim_draw *draw, size_t index,
                   const sim_block *block, sim_block *scratch, sim_rows *rows, sim_error *err);

/* Appends one whole replicate's rows to a block of the head's width. */
bool sim_model_collect(const sim_model *model, sim_key key, const sim_record *input, sim_block *out,
                       sim_error *err);

#endif
