/* Repair of invalid polygons, such as those of published maps, into a valid region. */
#ifndef SIM_GEOM_POLYGON_REPAIR_H
#define SIM_GEOM_POLYGON_REPAIR_H

#include "geom/polygon/sweep.h"

/* Repairs a shape as sim_shape_repair does, and leaves the status and the trapezoids of a sweep
 * over the result. Those start as {0}, and the caller frees them whatever the outcome. It is an
 * error if the repair leaves nothing. */
bool sim_repair_and_sweep(sim_shape *shape, bool repair, sim_sweep_status *status,
                          sim_trapezoids *trapezoids, sim_error *err);

#endif
