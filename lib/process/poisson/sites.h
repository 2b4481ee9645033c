/* Where independent points may fall. A site is the window, a tile, or a run of segments that the
 * intensities do not tell apart. A segment is a trapezoid with no width. */
#ifndef SIM_PROCESS_POISSON_SITES_H
#define SIM_PROCESS_POISSON_SITES_H

#include "process/poisson/marks.h"

typedef struct {
    size_t row;         /* of the support */
    size_t first, size; /* its pieces, of which it may have none */
} sim_region;

typedef struct {
    SIM_VECTOR(sim_region) list;
    const sim_trapezoid *pieces;
    sim_trapezoids own; /* the pieces, unless they are the window's */
    sim_window *frame;  /* holds them all */
} sim_regions;

/* They must be freed even if this fails. */
bool sim_regions_init(sim_regions *sites, const sim_independent *spec, const sim_marks *marks,
                      sim_error *err);
void sim_regions_free(sim_regions *sites);

#endif
