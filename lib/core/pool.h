/* The ordered thread pool. Tasks are claimed one at a time, worked on side by side, and delivered
 * one at a time in the order of their claiming. So neither the result nor the first error depends
 * on the number of threads. */
#ifndef SIM_CORE_POOL_H
#define SIM_CORE_POOL_H

#include "core/error.h"

#include <stddef.h>

enum { SIM_MAX_THREADS = 1024, SIM_SLOTS_PER_THREAD = 4 };

typedef enum { SIM_CLAIM_FAILED, SIM_CLAIM_NONE, SIM_CLAIM_LAST, SIM_CLAIM_MORE } sim_claim;

/* The caller embeds this first in a struct of its own, beside threads * SIM_SLOTS_PER_THREAD slots
 * for tasks under way. A slot always serves the same thread, which keeps it in that one's cache. */
typedef struct sim_pipeline sim_pipeline;
struct sim_pipeline {
    sim_claim (*claim)(sim_pipeline *self, size_t slot, sim_error *err);
    bool (*work)(sim_pipeline *self, size_t slot, sim_error *err);
    bool (*deliver)(sim_pipeline *self, size_t slot, sim_error *err); /* may be NULL */
    bool slight; /* `claim` sets this while the work in sight would not repay a thread */
    /* NULL, or a pipeline in whose `claim` this one runs. The threads that would be waiting for
     * that claim to end then work here. */
    const sim_pipeline *host;
    struct sim_pool *pool;
};

/* Runs tasks until `claim` has no more, or one fails. Threads start only as there are tasks for
 * them, and the caller's is the first. */
bool sim_pipeline_run(sim_pipeline *pipeline, size_t threads, sim_error *err);

/* Whether all the tasks before the one in this slot are delivered. If so, it may deliver some of
 * its own work early. */
bool sim_pipeline_has_turn(sim_pipeline *pipeline, size_t slot);
/* Waits until all the tasks before the one in this slot are delivered. False if the run has failed
 * meanwhile. */
bool sim_pipeline_await_turn(sim_pipeline *pipeline, size_t slot, sim_error *err);

/* A parallel loop, which the caller embeds first in a struct of its own. `thread` is below the
 * number of threads asked for. */
typedef struct sim_loop sim_loop;
struct sim_loop {
    bool (*body)(sim_loop *self, size_t index, size_t thread, sim_error *err);
    const sim_pipeline *host; /* as a pipeline's */
};

/* Calls the body for each index below `count`. The error is that of the lowest index that fails. */
bool sim_loop_run(sim_loop *loop, size_t count, size_t threads, sim_error *err);

#endif
