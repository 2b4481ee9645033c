/* Removing overlaps by moving all the particles together, in the manner of force-biased packing.
 *
 * The particles repel each other as if they were a little larger than they are, and go down the
 * energy of those overlaps by Nesterov's accelerated gradient method. The true overlaps are then
 * gone long before the energy is. Whenever it stops falling the swollen particles have jammed, and
 * they shrink by most of their mean overlap. If that takes them below their true size, the packing
 * has failed, and they go on only to find the size that would have done. */
#include "core/pool.h"
#include "process/pack/contacts.h"
#include "random/variates.h"

#define FIRST_SCALE 1.01
/* The swollen particles have jammed if a round of steps leaves this share of the energy. */
#define STALLED 0.95
/* Particles that jam when swollen by less than this share are taken to jam at their true size. */
#define LEAST_SWELLING 3e-4
/* After a failure, the size that would have done is found to within this share. */
#define PRECISION 1e-3

enum { ROUND = 50, MOST_ROUNDS = 400, MOST_RELOCATIONS = 8, PARTICLES_PER_STRAY = 16 };

/* What a step did to a batch of particles. */
typedef struct {
    double power;  /* force times velocity; if the total is negative, the momentum has overshot */
    size_t strays; /* particles that have moved too far for the lists */
} movement;

typedef struct {
    sim_loop loop;
    sim_particles *particles;
    sim_contacts contacts;
    double (*velocity)[3];
    movement *movements; /* by batch */
    double scale;        /* the factor on the radii at which the particles repel */
    sim_overlaps overlaps;
    size_t run;         /* steps since the momentum was dropped */
    double best;        /* the greatest factor on the radii that has been seen to be clear */
    size_t relocations; /* since the particles last shrank */
} relaxation;

/* The force is divided by the particle's stiffness, so that large and small ones settle alike. One
 * that touches nothing soon stops, and none coasts by more than half its radius in a step. */
static bool move_batch(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread, (void)err;
    const relaxation *self = (const relaxation *)loop;
    const sim_contact_batch *batch = &self->contacts.batches[index];
    const sim_block *listed_at = &self->contacts.listed_at;
    const double momentum = (double)self->run / ((double)self->run + 3);
    movement sum = {0};
    for (size_t i = batch->first; i < batch->end; i++) {
        sim_particle *p = &self->particles->at[i];
        const sim_load *load = &self->contacts.loads[i];
        const double mobility = 1 / (load->springs + 1), limit = p->radius / 2;
        const double kept = load->springs > 0 ? momentum : momentum / 2;
        double moved = 0;
        for (size_t axis = 0; axis < listed_at->width; axis++) {
            const double step = mobility * load->force[axis];
            const double velocity = sim_clamp(kept * self->velocity[i][axis] + step, -limit, limit);
            self->velocity[i][axis] = velocity;
            p->at[axis] += kept * velocity + step;
            sum.power += load->force[axis] * velocity;
            moved += sim_square(p->at[axis] - listed_at->column[axis][i]);
        }
        sum.strays += moved > sim_square(SIM_SKIN * p->radius);
    }
    self->movements[index] = sum;
    return true;
}

static bool has_outline(const relaxation *self)
{
    return self->particles->placer.container->outline.edges.size > 0;
}

/* Wraps a particle round a torus. One that was squeezed out through an outline starts afresh. */
static bool bring_inside(relaxation *self, sim_particle *p, sim_error *err)
{
    const sim_container *container = self->particles->placer.container;
    const sim_window *window = container->window;
    for (size_t axis = 0; container->periodic && axis < window->dim; axis++) {
        const double lo = window->lo[axis], hi = window->hi[axis], at = p->at[axis];
        if (at < lo || at >= hi)
            p->at[axis] =
                sim_clamp(at - floor((at - lo) / (hi - lo)) * (hi - lo), lo, nextafter(hi, lo));
    }
    return !has_outline(self) || sim_window_contains(window, p->at[0], p->at[1]) ||
           sim_place_particle(&self->particles->placer, p, err);
}

static bool press(relaxation *self, sim_error *err)
{
    return sim_contacts_press(&self->contacts, self->scale, &self->overlaps, err);
}

/* Only fresh lists are sure to hold every contact, so only they can raise `best`. */
static bool relist(relaxation *self, sim_error *err)
{
    for (size_t i = 0; i < self->particles->count; i++)
        if (!bring_inside(self, &self->particles->at[i], err))
            return false;
    if (!sim_contacts_list(&self->contacts, self->scale, err) || !press(self, err))
        return false;
    self->best = sim_max(self->best, self->overlaps.clear);
    return true;
}

/* A few strays are put up with until the round's last step. Otherwise the fastest particle would
 * set the pace, and a larger packing would be listed more often. */
static bool step(relaxation *self, bool last, sim_error *err)
{
    if (!sim_loop_run(&self->loop, self->contacts.batch_count, self->contacts.threads, err))
        return false;
    movement sum = {0};
    for (size_t b = 0; b < self->contacts.batch_count; b++) {
        sum.power += self->movements[b].power;
        sum.strays += self->movements[b].strays;
    }
    self->run = sum.power > 0 ? self->run + 1 : 0;
    if (sum.strays > (last ? 0 : self->particles->count / PARTICLES_PER_STRAY))
        return relist(self, err);
    return press(self, err) && (self->overlaps.clear < 1 || relist(self, err));
}

/* Whether a few contacts hold all the energy, as when an island or a creek is overfull. */
static bool jam_is_local(const relaxation *self)
{
    const double contacts = sim_square(self->overlaps.energy) / self->overlaps.squared_energy;
    return has_outline(self) && 4 * contacts < (double)self->particles->count;
}

/* Gives new places to some of the particles that are hard pressed. */
static bool relocate(relaxation *self, sim_error *err)
{
    sim_particles *particles = self->particles;
    const double unswollen = self->scale > 1 ? 1 : self->scale / FIRST_SCALE;
    self->relocations++;
    if (!sim_contacts_press(&self->contacts, unswollen, &self->overlaps, err))
        return false;
    for (size_t i = 0; i < particles->count; i++)
        if (self->contacts.loads[i].springs > 0 && sim_uniform(&particles->placer.rng) < 0.25 &&
            !sim_place_particle(&particles->placer, &particles->at[i], err))
            return false;
    return relist(self, err);
}

/* A stall may be only a pause, so the true size is approached by degrees before it is passed. */
static bool unjam(relaxation *self, sim_error *err)
{
    self->run = 0;
    if (self->relocations < MOST_RELOCATIONS && jam_is_local(self))
        return relocate(self, err);
    self->relocations = 0;
    const double excess = self->scale - 1;
    const double shrinkage = 0.7 * self->overlaps.energy / self->overlaps.lengths;
    self->scale -= excess > LEAST_SWELLING ? sim_min(shrinkage, excess * 2 / 3) : shrinkage;
    return relist(self, err);
}

static bool is_over(const relaxation *self)
{
    return self->best >= 1 || (self->scale <= 1 && self->scale - self->best < PRECISION);
}

static bool relax(relaxation *self, sim_error *err)
{
    bool ok = relist(self, err);
    for (size_t round = 0; ok && round < MOST_ROUNDS && !is_over(self); round++) {
        const double before = self->overlaps.energy;
        for (size_t k = 1; ok && k <= ROUND && self->best < 1; k++)
            ok = step(self, k == ROUND, err);
        sim_progress(err, "the deepest overlap is %.2g%% after %zu steps",
                     100 * sim_max(1 - self->overlaps.clear, 0), (round + 1) * ROUND);
        if (ok && self->best < 1 && self->overlaps.energy >= STALLED * before)
            ok = self->overlaps.energy > 0 ? unjam(self, err) : relist(self, err);
    }
    return ok;
}

bool sim_particles_relax(sim_particles *particles, size_t threads, double *scale, sim_error *err)
{
    relaxation self = {{move_batch}, particles, .scale = FIRST_SCALE};
    const bool ok =
        sim_contacts_init(&self.contacts, particles, threads, err) &&
        (self.velocity = sim_allocate(particles->count, sizeof *self.velocity, err)) != NULL &&
        (self.movements = SIM_NEW(movement, self.contacts.batch_count, err)) != NULL &&
        relax(&self, err);
    *scale = sim_min(self.best, 1);
    sim_contacts_free(&self.contacts);
    free(self.velocity);
    free(self.movements);
    return ok;
}
