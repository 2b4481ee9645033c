/* Tiles: the parts of convex cells that lie in a planar window. A cell's cost depends only on the
 * window's edges that come near it. */
#ifndef SIM_GEOM_TESSELLATION_CLIP_CELL_H
#define SIM_GEOM_TESSELLATION_CLIP_CELL_H

#include "geom/tessellation/convex.h"
#include "geom/window/segment.h"
#include "geom/window/trace_boundary.h"

/* A window, indexed for clipping cells to it. Any number of threads may use it. It starts
 * as {0}. */
typedef struct {
    sim_window *window; /* what the tiles fill: a disc has become a polygon of the same area */
    sim_clipper boundary;
} sim_cell_clipper;

bool sim_cell_clipper_init(sim_cell_clipper *clipper, sim_window *window, sim_error *err);
void sim_cell_clipper_free(sim_cell_clipper *clipper);

/* A place on a cell's perimeter where the window's boundary leaves the cell, or enters it. */
typedef struct {
    size_t side;
    double along;
    sim_point at;
    int change; /* 1 if the perimeter goes into the window here, -1 if it comes out */
} sim_perimeter_crossing;

/* One thread's working memory for sim_clip_cell. It starts as {0}. */
typedef struct {
    sim_arcs arcs;
    SIM_VECTOR(sim_perimeter_crossing) crossings;
} sim_clip_workspace;

void sim_clip_workspace_free(sim_clip_workspace *workspace);

/* Where a cell lies: SIM_INSIDE the window, SIM_OUTSIDE it, or SIM_BORDERLINE if the boundary may
 * cross it. The cell must lie within the window's bounding box. */
int sim_cell_clipper_locate(const sim_cell_clipper *clipper, const sim_convex *cell);

/* Sets an empty shape, which has room for one ring of all the corners, to the whole cell. */
void sim_convex_outline(const sim_convex *cell, sim_shape *tile);
/* Sets an empty shape to the whole cell. */
bool sim_convex_shape(const sim_convex *cell, sim_shape *tile, sim_error *err);
/* Sets an empty shape to the part of the cell that is in the window. It may have several parts and
 * holes, or no rings at all. */
bool sim_clip_cell(const sim_cell_clipper *clipper, const sim_convex *cell,
                   sim_clip_workspace *workspace, sim_shape *tile, sim_error *err);

#endif
