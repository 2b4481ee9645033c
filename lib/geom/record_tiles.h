/* Tessellations from polygons that have not been checked. */
#ifndef SIM_GEOM_RECORD_TILES_H
#define SIM_GEOM_RECORD_TILES_H

#include "geom/record.h"

/* Makes each tile valid, as sim_shape_repair does. A record with no window gets their union. */
bool sim_record_repair_tiles(sim_record *record, bool repair, sim_error *err);
/* Makes each tile valid, as sim_shape_repair does, and leaves the window as it is. */
bool sim_record_repair_each_tile(sim_record *record, bool repair, sim_error *err);

#endif
