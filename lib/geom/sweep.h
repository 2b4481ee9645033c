/* One upward sweep over a shape's vertices checks it, cuts it into trapezoids, and leaves a search
 * structure for inside tests. It takes O(n log n) time, and O(n) trapezoids come of it. */
#ifndef SIM_GEOM_SWEEP_H
#define SIM_GEOM_SWEEP_H

#include "geom/trapezoid.h"
#include "geom/walls.h"

enum { SIM_MAX_VERTICES = 100 * 1000 * 1000 };

typedef enum {
    SIM_SHAPE_CLEAN,
    SIM_SHAPE_TOUCHING, /* rings touch themselves or each other, which may be valid */
    SIM_SHAPE_TANGLED,  /* they cross, overlap or have no area, and the results are void */
} sim_shape_state;

/* The caller frees the walls and the trapezoids, whatever the outcome. */
bool sim_sweep(const sim_shape *shape, sim_walls *walls, sim_trapezoids *trapezoids,
               sim_shape_state *state, sim_error *err);

#endif
