/* The run loop's units of work. Small replicates go many to a task, and a large one is spread over
 * many tasks. How the work is cut up has no effect on the bytes that come out. */
#ifndef SIM_CLI_RUN_TASK_H
#define SIM_CLI_RUN_TASK_H

#include "cli/run/session.h"
#include "core/pool.h"

enum { CLI_TASK_BLOCKS = 4, CLI_TASK_ROWS = CLI_TASK_BLOCKS * SIM_BLOCK_ROWS };

/* A replicate that is under way, shared by counting its users. */
typedef struct {
    cli_subject *subject;
    uint64_t sim;
    sim_draw draw;
    atomic_size_t users;
} cli_replicate;

typedef struct {
    sim_sink sink;
    sim_pipeline *pipeline;
    size_t slot;
    cli_session *session;
    bool slight; /* the whole job, as far as it was in sight */

    /* Either whole replicates of a subject, */
    cli_subject *subject;
    uint64_t sim, count;
    /* or some parts of one replicate, with their input if it streams. */
    cli_replicate *replicate;
    size_t first_part, parts;
    bool opens, closes, streams;
    sim_block input[CLI_TASK_BLOCKS];

    sim_block scratch;
    sim_chunk chunks[SIM_CHANNELS];
    uint64_t rows, replicates; /* done since the last delivery */
} cli_task;

void cli_replicate_release(cli_replicate *replicate);

/* Begins replicate task->sim of task->subject. By-products go to the task's chunks. */
cli_replicate *cli_task_begin(cli_task *task, size_t threads, sim_error *err);
/* Simulates and formats, and lets go of the subject and the replicate. */
bool cli_task_work(cli_task *task, sim_error *err);
bool cli_task_deliver(cli_task *task, sim_error *err);
void cli_task_free(cli_task *task);

#endif
