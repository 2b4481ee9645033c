/* From polygons as people have them to a valid region. */
#ifndef SIM_GEOM_POLYGON_REPAIR_H
#define SIM_GEOM_POLYGON_REPAIR_H

#include "geom/polygon/sweep.h"

/* Does as sim_shape_repair, and leaves the results of a sweep over the mended shape. They start as
 * {0}, and the caller frees them whatever the outcome. */
bool sim_repair_and_sweep(sim_shape *shape, bool repair, sim_sweep_status *status,
                          sim_trapezoids *trapezoids, sim_error *err);

#endif
