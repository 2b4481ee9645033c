/* Straight paths that are mirrored at a window's boundary. Such motion keeps volume, and is the
 * same when it is run backwards. */
#ifndef SIM_GEOM_WINDOW_BILLIARD_H
#define SIM_GEOM_WINDOW_BILLIARD_H

#include "geom/window/segment.h"

/* Moves a point of the clipper's window, in any dimension, along a path that starts as the vector
 * `step` and is as long. The point stays where it is if the path would bounce a hundred thousand
 * times, or round-off would let it out. */
void sim_billiard(const sim_clipper *walls, double *point, const double *step);

#endif
