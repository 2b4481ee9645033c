/* Inside tests for a polygon. A raster answers for points away from the boundary, and the sweep's
 * search trees answer for the rest. Where the raster is too coarse for the boundary's detail, as
 * along a coast, each cell on the boundary has a finer raster of its own. */
#ifndef SIM_GEOM_POLYGON_LOCATOR_H
#define SIM_GEOM_POLYGON_LOCATOR_H

#include "core/numeric.h"
#include "geom/polygon/sweep_status.h"

#include <stdatomic.h>

enum { SIM_OUTSIDE, SIM_INSIDE, SIM_BORDERLINE };

typedef struct {
    sim_sweep_status status;
    double slack;
    double lo[2], density[2]; /* cells per unit length */
    size_t size[2];
    uint8_t *cells;
    /* The finer rasters, or NULL. A fine cell that is clear of the boundary is settled by the first
     * point to fall in or beside it, and any point would settle it alike. */
    _Atomic uint8_t *fine;
    uint32_t *first_fine; /* by cell */
} sim_locator;

/* Makes the raster, once a sweep has filled in locator->status. lo and hi bound the polygon. */
bool sim_locator_finish(sim_locator *locator, const double *lo, const double *hi, double slack,
                        sim_error *err);
void sim_locator_free(sim_locator *locator);

/* The raster's column or row that holds a coordinate. */
static inline size_t sim_locator_bin(const sim_locator *locator, int axis, double value)
{
    return sim_bin((value - locator->lo[axis]) * locator->density[axis], locator->size[axis]);
}

/* The part of sim_locator_contains that is for a cell on the boundary. */
bool sim_locator_look_closer(const sim_locator *locator, size_t row, size_t column, sim_point p);

/* Whether the polygon contains a point, which must be in its bounding box. */
static inline bool sim_locator_contains(const sim_locator *locator, double x, double y)
{
    const size_t row = sim_locator_bin(locator, 1, y), column = sim_locator_bin(locator, 0, x);
    const uint8_t cell = locator->cells[row * locator->size[0] + column];
    return cell == SIM_BORDERLINE ? sim_locator_look_closer(locator, row, column, (sim_point){x, y})
                                  : cell;
}

#endif
