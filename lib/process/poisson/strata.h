/* A stratum is an envelope over the sites and types whose points compete for the same places in the
 * count. A Poisson process is one stratum. A fixed count has a quota for each tile, or for each
 * type in each tile; the window, or all the lines, is then one tile. */
#ifndef SIM_PROCESS_POISSON_STRATA_H
#define SIM_PROCESS_POISSON_STRATA_H

#include "process/poisson/marks.h"

typedef struct {
    SIM_VECTOR(sim_majorant) envelopes;
    SIM_VECTOR(double) ends; /* the running totals of the quotas */
    sim_alias by_type;       /* if it has a size, each quota is shared among so many strata */
    double expected, effort;
    double extent; /* the sites' area or length */
    sim_arena arena;
} sim_strata;

/* They must be freed even if this fails. */
bool sim_strata_init(sim_strata *strata, const sim_independent *spec, const sim_marks *marks,
                     sim_error *err);
void sim_strata_free(sim_strata *strata);

#endif
