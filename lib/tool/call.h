/* A tool with values for its parameters: a command, a row of a table of parameter sets, or what a
 * C caller has set.
 *
 * It is first given arguments, which are text. sim_call_finish then works out the values, and
 * reads the files that they name. From then on it does not change, and threads may share it. */
#ifndef SIM_TOOL_CALL_H
#define SIM_TOOL_CALL_H

#include "field/field.h"
#include "tool/common.h"
#include "tool/files.h"
#include "tool/tool.h"

/* A parameter, and where its value goes. */
typedef struct {
    const sim_param *param;
    char *target;
    bool common;
} sim_slot;

typedef struct {
    const sim_param *param;
    const char *text; /* "" for a flag */
    bool implied;     /* it comes from a model's file, so the history omits it */
} sim_argument;

/* What a call asks of its input. */
typedef struct {
    const char *path;   /* NULL for standard input */
    bool rows;          /* more is wanted than each record's window */
    bool unscreened;    /* points may lie outside the window, as given parents do */
    bool keeps_windows; /* `window` serves only the records that have none */
    bool clips;         /* the tool's `admit` applies `window`, so the input does not */
    sim_window *usual;  /* borrowed: the window if there is no input and no `window`; or NULL */
} sim_source_needs;

struct sim_call {
    const sim_tool *tool;
    SIM_VECTOR(sim_slot) slots; /* the tool's own, then the common ones that it has */
    SIM_VECTOR(sim_argument) arguments;
    bool from_shell; /* so advice may be a command to type */

    void *values; /* the tool's struct */
    sim_common common;
    sim_source_needs source;
    SIM_VECTOR(sim_binding) bindings; /* the defined names, and "@path" for the images of fields */
    const sim_record *window;         /* that `window` spells out or names, or NULL */

    sim_files files;
    sim_arena arena;
    atomic_size_t users;
};

sim_call *sim_call_new(const sim_tool *tool, sim_error *err);
/* A call with the same arguments and names as one that has not been finished. It borrows them. */
sim_call *sim_call_copy(const sim_call *call, sim_error *err);
sim_call *sim_call_retain(sim_call *call);
void sim_call_release(sim_call *call);

/* The parameter of this name, or NULL. */
const sim_slot *sim_call_slot(const sim_call *call, const char *name);

/* Adds an argument, with a copy of the text. It is checked as far as it can be by itself. */
bool sim_call_give(sim_call *call, const sim_param *param, const char *text, sim_error *err);
/* The same, from a table or a C caller, where a flag is given as TRUE or FALSE. */
bool sim_call_set(sim_call *call, const sim_param *param, const char *text, sim_error *err);
/* Adds an argument that gives way to the user's own. The text must last as long as the call. */
bool sim_call_imply(sim_call *call, const char *name, const char *text, sim_error *err);

/* The last argument for the first of the parameters "a,b" that has one, or NULL. */
const sim_argument *sim_given(const sim_call *call, const char *names);

bool sim_call_finish(sim_call *call, sim_error *err);

/* The names that constant arithmetic may use. */
static inline sim_scope sim_call_scope(const sim_call *call)
{
    return (sim_scope){call->bindings.at, call->bindings.size};
}

/* Reads a number that is part of a value, as a parameter of this name and range would. */
bool sim_call_number(const sim_call *call, const char *name, const char *text, sim_range range,
                     double *number, sim_error *err);

/* The window for want of any input: that of `window`, else call->source.usual, else the domain of
 * the first image, else the unit square. */
sim_window *sim_call_bare_window(sim_call *call, sim_error *err);
/* The first image that the call names, or NULL. */
const sim_image *sim_call_first_image(const sim_call *call);

/* Whether the value of `window` is a rule that gives each pattern a window from its own points. */
bool sim_window_follows_points(const char *spec);

/* Whether `window` names a file from which each pattern of `by` may get a window of its own. */
bool sim_call_windows_may_differ(const sim_call *call);

static inline bool sim_call_reads_stdin(const sim_call *call)
{
    return !call->source.path || strcmp(call->source.path, "-") == 0;
}

static inline bool sim_tool_is_random(const sim_tool *tool)
{
    return !(tool->omits & SIM_RANDOMNESS);
}

#endif
