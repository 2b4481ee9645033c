/* Cuts a Poisson process into tiles that can be made apart, each with its surroundings.
 *
 * Along an axis that is cut, seams and interiors alternate. A seam reaches `margin` either side of
 * a tile's edge. Each product of such bands draws its points from a stream keyed by its place, so
 * the tiles on both sides of an edge see the same points there. On a torus the last seam is the
 * first, moved by the period. */
#ifndef SIM_PROCESS_INHIBIT_TILING_H
#define SIM_PROCESS_INHIBIT_TILING_H

#include "core/levels.h"
#include "geom/window/window.h"

typedef struct {
    const sim_window *window; /* borrowed */
    double intensity, margin;
    double overhang; /* how far the process goes beyond the bounding box: 0 or the margin */
    bool periodic;   /* the window is a box that wraps round, and there is no overhang */

    uint64_t count[SIM_MAX_DIM]; /* of tiles along each axis */
    sim_levels met;              /* unless the window is a box, the numbers of the tiles it meets */
    size_t tiles;
    double load; /* the mean number of points in a tile and its surroundings */
} sim_tiling;

/* Chooses the tiles. The caller sets the first five members, and frees the tiling even if this
 * fails. */
bool sim_tiling_plan(sim_tiling *tiling, sim_error *err);
void sim_tiling_free(sim_tiling *tiling);

/* How far a tile's surroundings go along an axis. */
static inline double sim_tiling_margin(const sim_tiling *tiling, size_t axis)
{
    return tiling->count[axis] > 1 ? tiling->margin : tiling->overhang;
}

/* A tile owns the points with lo <= x < hi. */
typedef struct {
    uint64_t place[SIM_MAX_DIM];
    double lo[SIM_MAX_DIM], hi[SIM_MAX_DIM];
} sim_tile;

/* Finds the tile of an index, which is below tiling->tiles. */
void sim_tiling_tile(const sim_tiling *tiling, size_t index, sim_tile *tile);

/* Appends the points within the margin of a tile. Any columns after the coordinates get independent
 * uniform marks. */
bool sim_tiling_draw(const sim_tiling *tiling, const sim_tile *tile, sim_key key, sim_block *out,
                     sim_error *err);

#endif
