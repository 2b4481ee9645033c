/* The model that a call builds for an input record, with all that the model borrows. It then serves
 * every record with the same window and columns. */
#ifndef SIM_TOOL_JOB_H
#define SIM_TOOL_JOB_H

#include "field/majorant.h"
#include "tool/context.h"
#include "tool/value.h"

struct sim_job {
    sim_context context;
    const sim_call *call;
    sim_window *window; /* NULL only for a filter whose input has none */
    sim_record *input;  /* without its rows; valid only while building, but see sim_job_pattern */
    sim_scope scope;    /* the defined names, and the coordinates or a filter's columns */
    sim_files files;    /* for any that cannot be read until the window is known */
    sim_arena arena;    /* lasts as long as the model */

    sim_model *model;
    const char *command; /* for the history */
    bool single_use;     /* the model depends on this record's rows */
    bool uses_seed;      /* the model itself was drawn at random */
    bool draws_nothing;  /* though its tool is random, so the seed does not matter */

    sim_record columns;
    SIM_VECTOR(sim_field *) fields;
    atomic_size_t users;
};

/* Builds the model, and approves its size. A job is shared by counting its users. */
sim_job *sim_job_new(const sim_context *context, sim_record *input, sim_error *err);
/* The same, by a function other than the tool's `build`. */
sim_job *sim_job_built_by(sim_model *(*build)(const void *, sim_job *, sim_error *),
                          const sim_context *context, sim_record *input, sim_error *err);
bool sim_job_serves(const sim_job *job, const sim_record *input);
static inline bool sim_job_is_random(const sim_job *job)
{
    return sim_tool_is_random(job->call->tool) && !job->draws_nothing;
}

sim_job *sim_job_retain(sim_job *job);
void sim_job_release(sim_job *job);

/* The rest is for a tool's `build`. What it returns lasts as long as the model, and is NULL on
 * failure. */

#define SIM_JOB_TAKE(job, type, count, err) \
    ((type *)sim_arena_take(&(job)->arena, (count) * sizeof(type), err))

/* `scope` is &job->scope, or lies within it. */
sim_field *sim_job_field(sim_job *job, sim_field_text field, const sim_scope *scope,
                         sim_error *err);
/* A field in the job's scope that may draw random numbers. */
sim_field *sim_job_random_field(sim_job *job, sim_field_text field, sim_error *err);
sim_field *sim_job_constant(sim_job *job, const char *name, double value, sim_error *err);

/* A field, with a bound on it from the parameter `limit_name`, or 0 if that was not given. */
bool sim_job_intensity(sim_job *job, sim_field_text field, double limit, const char *limit_name,
                       sim_intensity *intensity, sim_error *err);

/* A list's items as cells. */
const double *sim_job_cells(sim_job *job, const sim_strings *list, sim_error *err);
/* The same for the parameter `types`, whose items must differ. */
const double *sim_job_type_names(sim_job *job, const sim_strings *names, sim_error *err);

/* The input with all its rows, for a model that depends on them, and so serves this record alone.
 */
const sim_record *sim_job_pattern(sim_job *job, sim_error *err);

bool sim_job_require_window(const sim_job *job, sim_error *err);
/* The input must be of one of the two types, which may be the same. */
bool sim_job_require_type(const sim_job *job, sim_record_type one, sim_record_type other,
                          sim_error *err);

static inline bool sim_job_require_points(const sim_job *job, sim_error *err)
{
    return sim_job_require_type(job, SIM_POINTS, SIM_POINTS, err);
}

#endif
