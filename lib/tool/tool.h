/* A tool is a value: its name, its parameters, and the function that builds its model. The command
 * line and sim.h both work from this alone.
 *
 * A tool's values are a struct of its own, which its table fills in. A sim_call holds that struct,
 * and a sim_job is the model that it builds for one input record. */
#ifndef SIM_TOOL_TOOL_H
#define SIM_TOOL_TOOL_H

#include "process/model.h"
#include "tool/param.h"

typedef struct sim_context sim_context;
typedef struct sim_job sim_job;

typedef enum {
    SIM_GENERATOR,  /* its input only supplies windows */
    SIM_FILTER,     /* it works on its input's records */
    SIM_STANDALONE, /* it has no input */
} sim_tool_kind;

/* Groups of common parameters, which a tool may omit. */
enum {
    SIM_READING = 1,    /* window, by, and those for reading files */
    SIM_RANDOMNESS = 2, /* seed, nsim and max-points */
    SIM_REPLICATES = 4, /* first, threads and progress */
    SIM_FORMATS = 8,    /* format, digits, and those for writing records */
    SIM_SWEEPS = 16,    /* params and rows, which only generators and random filters have */
};

typedef struct sim_tool {
    const char *name, *summary, *example;
    sim_tool_kind kind;
    bool optional_input; /* for a filter: as for a generator, no input means a bare window */
    bool measures; /* it works from the distances between points, so it warns of doubtful ones */
    unsigned omits;
    const char *format; /* of its output, if that should not follow its input's */

    size_t size;             /* of its struct of values */
    const sim_param *params; /* operands come in this order */
    int variant;             /* tells apart the tools that share their functions */

    /* If not NULL, runs once all the values are set, before the input is opened. It checks them
     * against each other, may work out further members, and may adjust call->source. */
    bool (*configure)(void *values, sim_call *call, sim_error *err);
    /* If not NULL, frees what `configure` made outside the call's arena, even if that failed. */
    void (*release)(void *values);
    /* If not NULL, sees each input record before its rows stream, and may alter it or pass it over.
     */
    bool (*admit)(const void *values, const sim_context *context, sim_record *record, bool *wanted,
                  sim_error *err);
    /* Threads may build several models from the same values at once. */
    sim_model *(*build)(const void *values, sim_job *job, sim_error *err);
    /* Instead of `build`, for a tool that does not map each record to records. It reads the
     * context's input, and writes to its writer. */
    bool (*run)(const void *values, const sim_context *context, sim_error *err);
} sim_tool;

static inline const char *sim_tool_kind_name(sim_tool_kind kind)
{
    return kind == SIM_GENERATOR ? "generator" : kind == SIM_FILTER ? "filter" : "standalone";
}

#endif
