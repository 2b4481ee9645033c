/* The regions where independent points may fall, cut into trapezoids. A region is the window, a
 * tile, or a run of segments that agree in the marks that the intensities use. A segment is a
 * trapezoid with no width. */
#ifndef SIM_PROCESS_POISSON_REGIONS_H
#define SIM_PROCESS_POISSON_REGIONS_H

#include "process/poisson/marks.h"

typedef struct {
    size_t row;         /* the support's row: the tile, or the first segment of the run */
    size_t first, size; /* its range in `pieces`, which may be empty */
} sim_region;

typedef struct {
    SIM_VECTOR(sim_region) list;
    const sim_trapezoid *pieces;
    sim_trapezoids own; /* the storage for `pieces`, unless they are the window's */
    sim_window *frame;  /* a window that holds all the regions */
} sim_regions;

/* Makes the regions of a process, clipped to its window. They must be freed even if this fails. */
bool sim_regions_init(sim_regions *regions, const sim_independent *spec, const sim_marks *marks,
                      sim_error *err);
void sim_regions_free(sim_regions *regions);

#endif
