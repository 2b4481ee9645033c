/* Dominated coupling from the past, run locally (Kendall and Møller 2000; Fernández, Ferrari and
 * Garcia 2002).
 *
 * The ancestors of a point of the dominating process are those that were alive and within reach at
 * its birth. It is kept if its mark is below the product of e(d) over its kept ancestors. Those
 * kept and still alive have the Gibbs law exactly. Only as many ancestors are settled as the mark
 * needs.
 *
 * Followed blindly, ancestry can run away where the global coupling would still end. So a search
 * has a horizon, an age beyond which no point's status is known; that is the upper and lower
 * process of the global coupling, evaluated lazily. If the answer is unknown, the horizon recedes.
 * A status, once known, is the same for every horizon and every order of search. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_CFTP_H
#define SIM_PROCESS_GIBBS_PERFECT_CFTP_H

#include "process/gibbs/interaction/interaction.h"
#include "process/gibbs/perfect/dominating_process.h"

/* Names a point in a way that stays valid when its cell's history is reallocated. */
typedef struct {
    sim_cell_history *history;
    uint32_t index;
} sim_dominating_ref;

/* An unsettled ancestor of some frame's point. */
typedef struct {
    sim_dominating_ref point;
    double factor; /* e(d) */
    double rest;   /* the product of this factor and of its frame's factors below it */
} sim_ancestor;

/* A frame of the depth-first search: a point whose status waits on the ancestors from index `first`
 * to the top of their stack. */
typedef struct {
    sim_dominating_ref point;
    size_t first;
    double kept, unknown; /* products of e(d) over the popped ancestors: kept, and unsettled */
} sim_cftp_frame;

/* One thread's coupling. The caller sets the first four members, and zeroes the rest. */
typedef struct {
    sim_dominating dominating;
    const sim_pair *pair;
    double step;     /* e(d), if that is constant outside the core */
    double horizon;  /* the first horizon to try, in mean lifetimes */
    size_t examined; /* the points looked at so far in this call of sim_cftp_settle */
    size_t reported; /* the load, in bytes, when it was last checked against the limit */
    SIM_VECTOR(sim_ancestor) ancestors;
    SIM_VECTOR(sim_cftp_frame) frames;
} sim_cftp;

/* Sets a point's status to kept or rejected. Fails if that takes more memory than the plan
 * allows. */
bool sim_cftp_settle(sim_cftp *cftp, sim_dominating_ref point, sim_error *err);
void sim_cftp_free(sim_cftp *cftp);

#endif
