/* What one run of a process gives: its records, or its text, and its notes and warnings. */
#ifndef SIM_API_RESULT_H
#define SIM_API_RESULT_H

#include "api/api.h"

#include <pthread.h>

/* Keeps each different note once. */
typedef struct {
    sim_listener listener;
    pthread_mutex_t lock;
    sim_strings lines;
    sim_arena text;
} sim_notes;

void sim_notes_init(sim_notes *notes);
void sim_notes_free(sim_notes *notes);

struct sim_result {
    const char *outputs[SIM_CHANNELS]; /* the parameter that asks for each but the first */
    SIM_VECTOR(sim_data *) records[SIM_CHANNELS];
    sim_buffer bytes;
    sim_notes notes;
};

/* Starts with the notes that were made when the process was. */
sim_result *sim_result_new(const sim_call *call, const sim_notes *earlier, sim_error *err);
/* Takes the record over, even if it fails. */
bool sim_result_add(sim_result *result, size_t channel, sim_record *record, sim_error *err);

#endif
