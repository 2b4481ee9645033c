/* Perfect simulation of a repulsive pairwise Gibbs process, one whose e(d) is at most 1. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_PERFECT_H
#define SIM_PROCESS_GIBBS_PERFECT_PERFECT_H

#include "field/majorant.h"
#include "process/gibbs/expansion.h"
#include "process/gibbs/interaction/interaction.h"
#include "process/model.h"

typedef struct {
    sim_intensity beta;
    sim_pair pair;
    sim_expansion expansion; /* by default twice the reach; none on a torus, or if beta varies */
    bool periodic;
    double memory;      /* the most MiB of the dominating process that a thread may hold */
    const char *advice; /* ends the message when memory runs out, or NULL; it outlives the model */
} sim_perfect;

/* A model that draws by dominated coupling from the past, in a planar window or a box in space.
 * Fails if the pair attracts. */
sim_model *sim_perfect_model(const sim_perfect *gibbs, sim_window *window, sim_error *err);

#endif
