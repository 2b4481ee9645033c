/* A model makes replicates, and knows nothing of formats, options or threads' timing.
 *
 * A draw is one replicate in the making. A draw that streams is cut into parts, which the model's
 * `fill` makes independently and in any order, each from a random stream of its own. A model that
 * cannot stream has no `fill`: its `begin` makes the whole result. Many draws of one model may be
 * under way at once. */
#ifndef SIM_PROCESS_MODEL_H
#define SIM_PROCESS_MODEL_H

#include "geom/record.h"
#include "random/rng.h"

/* How much of an input record a model needs at a time. */
typedef enum {
    SIM_USES_NOTHING,
    SIM_USES_BLOCKS, /* each block of the input's rows is a part */
    SIM_USES_RECORD, /* draw->input has all the rows; with a `fill`, each block is still a part */
} sim_input_use;

/* Channel 0 is the main output. The others take by-products, such as the parents of clusters. */
enum { SIM_CHANNELS = 3 };

/* A sink takes the whole records that `begin` emits ahead of the draw's result. In an output table,
 * those that one replicate sends to one channel run on without a break. */
typedef struct sim_sink sim_sink;
struct sim_sink {
    bool (*emit)(sim_sink *self, size_t channel, const sim_record *record, sim_error *err);
};

typedef struct {
    sim_key key;    /* the replicate's; parts use sim_key_with(key, index) */
    size_t threads; /* how many `begin` may use; the result must not depend on it */
    const sim_record *input;
    sim_sink *sink;

    /* For `begin` to set. */
    size_t parts;      /* how many `fill` is to make; starts as the model's `parts` */
    sim_record result; /* if there is no `fill`: starts like the model's head, with no rows */
    double count;      /* this and `state` are for the model to pass from `begin` to `fill` */
    struct sim_draw_state *state;
} sim_draw;

typedef struct {
    size_t index;
    sim_rng rng;
    sim_rows input; /* the part's block of the input, if the model uses one */
} sim_part;

/* Each kind of model has a struct of its own, with this as its first member. */
typedef struct sim_model sim_model;
struct sim_model {
    sim_record head; /* the type, window and columns of its results */
    sim_input_use uses;
    double expected; /* the number of points in a replicate, roughly or at most */
    double effort;   /* a replicate's cost, in units of one uniform point; 0 means `expected` */
    double effort_per_row; /* that of a row of the input; 0 means 1 */
    size_t parts;
    /* If not 0, a replicate is so many records on channel 0, of which its result is the last. The
     * model sets each one's `sim` to its place among them, from 1. */
    size_t series;
    bool keyed; /* it gives its records their keys: the input's, and more of its own */

    /* For the message that refuses too many points. A count that is not fixed is explained as an
     * intensity over `extent`, or over the window if `extent_name` is NULL. */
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

/* Refuses a model whose replicates would have over `max_points` points, or take hopelessly long.
 * Otherwise runs its `prepare`. Call it once, before any draw. */
bool sim_model_approve(sim_model *model, double max_points, sim_error *err);

/* Fails unless the window is planar. */
bool sim_require_plane(const sim_window *window, sim_error *err);
/* Fails unless the window's opposite sides can be joined, as `periodic` asks. */
bool sim_require_torus(const sim_window *window, sim_error *err);

/* How many parts, of SIM_BLOCK_ROWS each, it takes to hold `count` items. */
size_t sim_parts_for(double count);

/* How many of a replicate's `count` items fall to this part: SIM_BLOCK_ROWS, or fewer in the
 * last. */
static inline size_t sim_part_size(const sim_part *part, double count)
{
    return (size_t)sim_min(count - (double)part->index * SIM_BLOCK_ROWS, SIM_BLOCK_ROWS);
}

/* The random stream for a model's `begin`, which is independent of those of the parts. */
static inline sim_rng sim_draw_stream(const sim_draw *draw)
{
    return sim_stream(sim_key_with(draw->key, UINT64_MAX));
}

/* Begins a draw, after which draw->parts is known. The caller sets key, threads, input and sink
 * beforehand, and calls sim_draw_end even if this fails. */
bool sim_draw_begin(const sim_model *model, sim_draw *draw, sim_error *err);
void sim_draw_end(const sim_model *model, sim_draw *draw);
/* The type, window and columns of a draw that has begun. */
const sim_record *sim_draw_head(const sim_model *model, const sim_draw *draw);
/* Sets `rows` to those of part number `index`, which are made in `scratch` or belong to the draw.
 * `block` is the part's input, or NULL if draw->input holds it or there is none. */
bool sim_draw_part(const sim_model *model, const sim_draw *draw, size_t index,
                   const sim_block *block, sim_block *scratch, sim_rows *rows, sim_error *err);

/* Appends the rows of all the parts of a draw that has begun. */
bool sim_draw_collect(const sim_model *model, const sim_draw *draw, sim_block *out, sim_error *err);

#endif
