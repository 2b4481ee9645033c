/* Dominated coupling from the past, run locally (Kendall and Møller 2000; Fernández, Ferrari and
 * Garcia 2002).
 *
 * A life in the dominating process is kept if its mark is below the product of e(d) over the kept
 * lives that were alive and near at its birth: its ancestors. Those kept and still alive have the
 * Gibbs law exactly. Only as many ancestors are settled as the mark needs.
 *
 * Followed blindly, ancestry can run away where the global coupling would still end. So a search
 * has a horizon, beyond which fates are unknown; that is the upper and lower process of the global
 * coupling, evaluated lazily. If the answer is unknown, the horizon recedes. A fate, once known,
 * is the same for every horizon and every order of search. */
#ifndef SIM_PROCESS_GIBBS_PERFECT_CFTP_H
#define SIM_PROCESS_GIBBS_PERFECT_CFTP_H

#include "process/gibbs/interaction/interaction.h"
#include "process/gibbs/perfect/dominating_process.h"

typedef struct {
    sim_history *history;
    uint32_t index;
} sim_life_ref;

typedef struct {
    sim_life_ref life;
    double factor; /* e(d) */
    double rest;   /* the product of this factor and of those below it in the list */
} sim_ancestor;

/* A life whose fate waits on the ancestors from `first` to the top of the list. */
typedef struct {
    sim_life_ref life;
    size_t first;
    double kept, unknown; /* products of e(d) over the ancestors taken off the list */
} sim_inquiry;

typedef struct {
    sim_past past;
    const sim_pair *pair;
    double step;     /* e(d), if that is constant outside the core */
    double horizon;  /* the first one to try */
    size_t examined; /* lives, in settling the present one */
    size_t reported; /* the load when it was last checked */
    SIM_VECTOR(sim_ancestor) ancestors;
    SIM_VECTOR(sim_inquiry) inquiries;
} sim_clan;

/* Makes the life's fate known. */
bool sim_clan_settle(sim_clan *clan, sim_life_ref life, sim_error *err);
void sim_clan_free(sim_clan *clan);

#endif
