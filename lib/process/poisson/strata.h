/* The strata of a pattern of independent points. A stratum is a set of regions and types that share
 * one count of points, and it is sampled under one majorant. A Poisson process is a single stratum.
 * With fixed counts there is a quota of points for each tile, or for each type in each tile; the
 * window, or all the lines, then counts as one tile. */
#ifndef SIM_PROCESS_POISSON_STRATA_H
#define SIM_PROCESS_POISSON_STRATA_H

#include "process/poisson/marks.h"

typedef struct {
    SIM_VECTOR(sim_majorant) majorants; /* by stratum */
    SIM_VECTOR(double) ends;            /* the running totals of the quotas */
    sim_alias by_type;       /* unless empty, shares each quota among strata of one type each */
    double expected, effort; /* as in sim_model */
    double extent;           /* the regions' total area or length */
    sim_arena arena;
} sim_strata;

/* Checks the counts and intensities of a process, and builds its strata. They must be freed even if
 * this fails. */
bool sim_strata_init(sim_strata *strata, const sim_independent *spec, const sim_marks *marks,
                     sim_error *err);
void sim_strata_free(sim_strata *strata);

#endif
