/* The forces between particles that overlap, as if each overlap were a spring.
 *
 * They come from Verlet lists, of the pairs and walls that were nearly in contact when the lists
 * were made. The work is cut into batches of consecutive particles, which do not depend on the
 * number of threads. A batch writes only to its own particles, so a pair that spans two batches is
 * listed in both. */
#ifndef SIM_PROCESS_PACK_CONTACTS_H
#define SIM_PROCESS_PACK_CONTACTS_H

#include "process/pack/particles.h"

/* The lists hold every contact until a particle has moved by this share of its radius. */
#define SIM_SKIN 0.25

enum { SIM_BATCH_PARTICLES = 1 << 14 };

typedef struct {
    double force[3];
    double springs; /* how many act on the particle */
} sim_load;

/* A summary of the overlaps. */
typedef struct {
    double energy, squared_energy; /* the sums of their second and fourth powers */
    double lengths;                /* the sum of each times the sum of its radii */
    double clear;                  /* the greatest factor on the radii that would leave none */
} sim_overlaps;

typedef struct {
    uint32_t own, other; /* a particle of the batch, and another particle or a wall */
} sim_contact;

typedef SIM_VECTOR(sim_contact) sim_contact_list;

typedef struct {
    size_t first, end;
    sim_contact_list within, across, walls;
    sim_overlaps overlaps;
} sim_contact_batch;

typedef struct {
    sim_particles *particles;
    size_t threads;
    sim_block listed_at; /* where each particle was when the lists were made */
    sim_load *loads;
    sim_contact_batch *batches;
    size_t batch_count;
} sim_contacts;

/* Also reorders each class of particles, so that neighbours are near in memory. The contacts must
 * be freed even if this fails. */
bool sim_contacts_init(sim_contacts *contacts, sim_particles *particles, size_t threads,
                       sim_error *err);
void sim_contacts_free(sim_contacts *contacts);

/* Makes the lists, for radii of up to `scale` times their own. On a torus, the particles must be in
 * the box. */
bool sim_contacts_list(sim_contacts *contacts, double scale, sim_error *err);
/* Works out the loads, for radii of `scale` times their own. */
bool sim_contacts_press(sim_contacts *contacts, double scale, sim_overlaps *overlaps,
                        sim_error *err);

#endif
