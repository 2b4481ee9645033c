/* One upward sweep over a shape's vertices checks it, cuts it into trapezoids, and leaves a search
 * structure for inside tests. It takes O(n log n) time, and O(n) trapezoids come of it. */
#ifndef SIM_GEOM_POLYGON_SWEEP_H
#define SIM_GEOM_POLYGON_SWEEP_H

#include "geom/polygon/sweep_status.h"
#include "geom/polygon/trapezoid.h"

enum { SIM_MAX_VERTICES = 100 * 1000 * 1000 };

typedef enum {
    SIM_SHAPE_CLEAN,    /* it is valid, though two rings may meet at a point */
    SIM_SHAPE_TOUCHING, /* a ring touches itself, or two edges run together */
    SIM_SHAPE_INVALID,  /* rings cross, overlap or have no area, and the results are void */
} sim_shape_state;

/* The first flaw that a sweep met of the most serious kind. */
typedef struct {
    sim_shape_state state;
    sim_point place;
    bool crossing;  /* two edges cross there, away from their ends */
    size_t edge[2]; /* if so, the vertices at which they start */
} sim_flaw;

/* Sweeps a shape: fills in the status, appends the trapezoids, and describes any flaw. The caller
 * frees the status and the trapezoids, whatever the outcome. */
bool sim_sweep_flaw(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
                    sim_flaw *flaw, sim_error *err);
/* As sim_sweep_flaw, for a caller that needs only the shape's state. */
bool sim_sweep(const sim_shape *shape, sim_sweep_status *status, sim_trapezoids *trapezoids,
               sim_shape_state *state, sim_error *err);

#endif
