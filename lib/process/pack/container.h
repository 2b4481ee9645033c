/* The window that particles are packed in, with its walls. */
#ifndef SIM_PROCESS_PACK_CONTAINER_H
#define SIM_PROCESS_PACK_CONTAINER_H

#include "geom/window/segment.h"

/* A sphere, or a disc with z = 0. */
typedef struct {
    double at[3], radius;
} sim_particle;

typedef struct {
    const sim_window *window; /* borrowed */
    bool periodic;            /* the window is a box whose opposite faces join, and has no walls */
    sim_clipper outline;      /* of a polygon or a mask */
} sim_container;

/* It must be freed even if this fails. */
bool sim_container_init(sim_container *container, const sim_window *window, bool periodic,
                        sim_error *err);
void sim_container_free(sim_container *container);

/* Walls are numbered: the faces of a box, the rim of a disc, or the edges of an outline. */
typedef SIM_VECTOR(uint32_t) sim_walls;

/* Replaces the list with the walls that are within `reach` of a place. */
bool sim_walls_near(const sim_container *container, const double *at, double reach,
                    sim_walls *walls, sim_error *err);
/* The distance from a wall to a place, and the unit vector in which that grows. Beyond a face or a
 * rim the distance is negative, but an edge has no sides. */
double sim_wall_distance(const sim_container *container, uint32_t wall, const double *at,
                         double *normal);

/* Uniform places for particles. It starts as {container, rng}. */
typedef struct {
    const sim_container *container;
    sim_rng rng;
    sim_block spare; /* uniform points of the window, not yet used */
    sim_walls walls;
} sim_placer;

/* Moves a particle to a place that is uniform among those where it lies whole in the container. */
bool sim_place_particle(sim_placer *placer, sim_particle *particle, sim_error *err);
void sim_placer_free(sim_placer *placer);

#endif
