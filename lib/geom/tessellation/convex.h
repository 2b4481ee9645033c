/* Convex cells, made by cutting a rectangle with lines. */
#ifndef SIM_GEOM_TESSELLATION_CONVEX_H
#define SIM_GEOM_TESSELLATION_CONVEX_H

#include "geom/polygon/shape.h"

#include <stdint.h>

typedef struct {
    sim_point through, normal; /* the normal is a unit vector */
} sim_line;

/* The signed distance from a line to a point, positive on the side to which the normal points. */
static inline double sim_line_distance(const sim_line *line, sim_point p)
{
    return line->normal.x * (p.x - line->through.x) + line->normal.y * (p.y - line->through.y);
}

/* The point where two lines cross. It is found by moving along the first, so if that is horizontal
 * or vertical the point lies exactly on it. */
static inline sim_point sim_line_intersection(const sim_line *a, const sim_line *b)
{
    const double along =
        sim_line_distance(b, a->through) / (b->normal.x * a->normal.y - b->normal.y * a->normal.x);
    return (sim_point){a->through.x - along * a->normal.y, a->through.y + along * a->normal.x};
}

typedef struct {
    sim_point at;
    int64_t side; /* a label for the side that starts here; the rectangle's are negative */
} sim_corner;

/* A convex polygon, whose corners run anticlockwise. It starts as {0}, and free(cell.at)
 * ends it. */
typedef SIM_VECTOR(sim_corner) sim_convex;

/* Sets a cell to a rectangle, whose sides are labelled -4 to -1, anticlockwise from the bottom. */
bool sim_convex_of_box(sim_convex *cell, const double *lo, const double *hi, sim_error *err);
/* The line of one of the rectangle's sides, by its label. */
sim_line sim_box_side(const double *lo, const double *hi, int64_t side);

/* Whether some corner is further than `slack` on the side to which the normal points. */
static inline bool sim_convex_extends_past(const sim_convex *cell, const sim_line *line,
                                           double slack)
{
    bool passes = false;
    for (size_t i = 0; i < cell->size; i++)
        passes |= sim_line_distance(line, cell->at[i].at) > slack;
    return passes;
}

/* Sets `out` to the part of `cell` on the side of the line away from its normal. A new side gets
 * the label. */
bool sim_convex_cut(const sim_convex *cell, const sim_line *line, int64_t label, double slack,
                    sim_convex *out, sim_error *err);

/* Computes the corner at which two sides meet from their labels, the smaller first. A caller embeds
 * it first in a struct of its own. */
typedef struct sim_corner_finder sim_corner_finder;
struct sim_corner_finder {
    sim_point (*of)(const sim_corner_finder *self, int64_t first, int64_t second);
};

/* Replaces each corner with the one that `finder` computes. Cells that share a corner reach it by
 * different cuts, with different round-off; after this they agree on it exactly. */
void sim_convex_recompute_corners(sim_convex *cell, const sim_corner_finder *finder, double slack);

#endif
