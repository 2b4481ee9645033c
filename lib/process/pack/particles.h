/* The particles of a packing under way, in classes by size.
 *
 * Each class has its own neighbour grid, and a particle searches only its own class and the larger
 * ones. So a search meets few particles, however widely the radii differ. */
#ifndef SIM_PROCESS_PACK_PARTICLES_H
#define SIM_PROCESS_PACK_PARTICLES_H

#include "geom/index/grid.h"
#include "process/pack/container.h"

/* Consecutive particles, with radii from `largest` down to half of it. */
typedef struct {
    size_t first, count;
    double largest;
    sim_grid grid; /* its ids count from `first` */
} sim_size_class;

/* It starts as {placer}. */
typedef struct {
    sim_placer placer;
    size_t count;
    sim_particle *at;
    uint32_t *row;                      /* each particle's place among the radii as drawn */
    SIM_VECTOR(sim_size_class) classes; /* the largest first */
} sim_particles;

/* Makes a particle for each radius, largest first. They are larger than that by a margin that
 * covers all round-off, so if these do not overlap, no one's arithmetic finds that the true ones
 * do.
 */
bool sim_particles_init(sim_particles *particles, const double *radius, size_t count,
                        sim_error *err);
void sim_particles_free(sim_particles *particles);

/* Random sequential addition. Once a particle has had `giveup` tries in vain, `jammed` is set, and
 * from then on one that finds no room in a few tries is left overlapping. */
bool sim_particles_add(sim_particles *particles, double giveup, bool *jammed, sim_error *err);

/* Moves the particles until none overlaps another or a wall. `scale` gets 1 if that succeeds, and
 * otherwise the greatest factor on the radii at which it did. */
bool sim_particles_relax(sim_particles *particles, size_t threads, double *scale, sim_error *err);

#endif
