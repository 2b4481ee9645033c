/* The block bootstrap: each quadrat of a rectangle gets the points of one chosen at random. */
#ifndef SIM_PROCESS_ALTER_RESAMPLE_H
#define SIM_PROCESS_ALTER_RESAMPLE_H

#include "process/model.h"

typedef struct {
    double count[2]; /* of quadrats across and up */
    bool replace;    /* if not, the quadrats are permuted */
} sim_quadrats;

/* A model whose replicates are resamples of the pattern, which is borrowed with its rows. Its
 * window must be a rectangle. */
sim_model *sim_resample_model(sim_quadrats quadrats, const sim_record *pattern, sim_error *err);

#endif
