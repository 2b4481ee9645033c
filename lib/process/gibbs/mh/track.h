/* A table of a chain's proposals, which streams to the draw's sink. */
#ifndef SIM_PROCESS_GIBBS_MH_TRACK_H
#define SIM_PROCESS_GIBBS_MH_TRACK_H

#include "process/gibbs/mh/chain.h"
#include "process/model.h"

enum { SIM_TRACK_CHANNEL = 1 };

extern const char *const sim_move_names[SIM_MOVES];

typedef struct {
    sim_watcher watcher;
    sim_watcher *first; /* a watcher that sees each proposal before it is written, or NULL */
    sim_sink *sink;
    sim_record table;
    double moves[SIM_MOVES], booleans[2]; /* the moves' names, and false and true, as cells */
} sim_track;

/* Makes track->watcher ready to give to a chain. The caller frees track->table, even if this
 * fails. */
bool sim_track_init(sim_track *track, sim_sink *sink, sim_watcher *first, sim_error *err);
/* Sends the rows that are still held to the sink. */
bool sim_track_flush(sim_track *track, sim_error *err);

#endif
