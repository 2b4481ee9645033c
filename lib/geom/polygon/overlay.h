/* Whole-polygon operations, done by GEOS. Each replaces the shape with its result. */
#ifndef SIM_GEOM_POLYGON_OVERLAY_H
#define SIM_GEOM_POLYGON_OVERLAY_H

#include "geom/polygon/shape.h"

/* Makes a valid region: repairs each polygon, and unites them. A flaw that leaves the area in
 * little doubt is repaired with a note. Any other is an error that gives its place, unless
 * `repair`. It calls on GEOS only for what it cannot do itself. */
bool sim_shape_repair(sim_shape *shape, bool repair, sim_error *err);

/* Makes a single polygon valid: it becomes all that its shell encloses, less all that its
 * holes do. A hole that is outside the shell becomes a part, and such parts may need uniting. */
bool sim_shape_make_valid(sim_shape *shape, sim_error *err);
/* Takes the union of a shape's polygons, each of which must be valid. */
bool sim_shape_unite(sim_shape *shape, sim_error *err);

/* Sorts loose rings into shells and holes: a ring inside a shell is a hole, and so on by turns. */
bool sim_shape_nest(sim_shape *shape, sim_error *err);

/* Warns if one of a shape's polygons lies inside another, as a hole may have been meant. Each must
 * be valid. */
bool sim_shape_warn_of_nesting(const sim_shape *shape, sim_error *err);

/* Grows a valid shape by a distance, or shrinks it by a negative one. An arc becomes chords, 128 to
 * the circle. */
bool sim_shape_buffer(sim_shape *shape, double distance, sim_error *err);

/* Takes the intersection with another shape. Both must be valid. */
bool sim_shape_intersect(sim_shape *shape, const sim_shape *other, sim_error *err);

#endif
