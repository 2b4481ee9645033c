/* The run loop's units of work. Small replicates go many to a task, and a large one is spread over
 * many tasks. How the work is cut up has no effect on the bytes that come out. */
#ifndef SIM_CLI_TASK_H
#define SIM_CLI_TASK_H

#include "cli/session.h"
#include "core/pool.h"

enum { CLI_TASK_BLOCKS = 4, CLI_TASK_ROWS = CLI_TASK_BLOCKS * SIM_BLOCK_ROWS };

/* An input record, and what its replicates have in common. Shared by counting its users. */
typedef struct {
    sim_record record; /* with this command added to its history */
    cli_job *job;
    sim_key key;
    bool numbered;
    atomic_size_t users;
} cli_subject;

/* A replicate that is under way, shared likewise. */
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

cli_subject *cli_subject_retain(cli_subject *subject);
void cli_subject_release(cli_subject *subject);
void cli_replicate_release(cli_replicate *replicate);

/* Begins replicate task->sim of task->subject. By-products go to the task's chunks. */
cli_replicate *cli_task_begin(cli_task *task, size_t threads, sim_error *err);
/* Simulates and formats, and lets go of the subject and the replicate. */
bool cli_task_work(cli_task *task, sim_error *err);
bool cli_task_deliver(cli_task *task, sim_error *err);
void cli_task_free(cli_task *task);

#endif
