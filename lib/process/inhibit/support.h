/* Proves that a density is zero on a box, so that no point can ever go there. */
#ifndef SIM_PROCESS_INHIBIT_SUPPORT_H
#define SIM_PROCESS_INHIBIT_SUPPORT_H

#include "field/field.h"

typedef struct {
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
} sim_box;

/* An upper bound on a density in a frame. It is often 0 where plain interval arithmetic falls short
 * of that. A slab that is thinner than the `resolution` of its axis has no volume, and may be
 * overlooked. */
double sim_density_bound(const sim_field *density, size_t dim, const sim_box *frame,
                         const double *resolution);

#endif
