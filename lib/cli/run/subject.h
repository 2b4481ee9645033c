/* A subject is an input record with the model for it: all that its replicates have in common. */
#ifndef SIM_CLI_RUN_SUBJECT_H
#define SIM_CLI_RUN_SUBJECT_H

#include "tool/job.h"

/* It is shared by counting its users. */
typedef struct {
    sim_record record; /* with this command added to its history, and with the keys of its row */
    sim_job *job;
    uint64_t place; /* in the input, from 1 */

    /* With --params. */
    const char *table;
    size_t line;
    uint64_t skipped; /* the replicates of the rows before it */

    /* For the run loop to set. */
    sim_key key;
    bool numbered;
    atomic_size_t users;
} cli_subject;

cli_subject *cli_subject_new(sim_error *err);
cli_subject *cli_subject_retain(cli_subject *subject);
void cli_subject_release(cli_subject *subject);

/* Gives the subject a job for its record, and signs the record. `shared` is the job of an earlier
 * subject or NULL; it is used if it serves, and is otherwise replaced. */
bool cli_subject_build(cli_subject *subject, const sim_context *context, sim_job **shared,
                       sim_error *err);

/* The record's number, or failing that, its place. */
static inline uint64_t cli_subject_index(const cli_subject *subject)
{
    return subject->record.sim ? subject->record.sim : subject->place;
}

#endif
