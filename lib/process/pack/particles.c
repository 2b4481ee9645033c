#include "process/pack/particles.h"

enum { TRIES_ONCE_JAMMED = 4 };

typedef struct {
    double radius;
    uint32_t row;
} drawn;

static int larger_first(const void *left, const void *right)
{
    const drawn *a = left, *b = right;
    return a->radius != b->radius ? (a->radius < b->radius) - (a->radius > b->radius)
                                  : (a->row > b->row) - (a->row < b->row);
}

static double round_off(const sim_window *window)
{
    double farthest = 0;
    for (size_t axis = 0; axis < window->dim; axis++)
        farthest = sim_max(farthest, sim_max(-window->lo[axis], window->hi[axis]));
    return 64 * DBL_EPSILON * farthest;
}

static bool classify(sim_particles *self, sim_error *err)
{
    const sim_container *container = self->placer.container;
    for (size_t first = 0, end = 0; first < self->count; first = end) {
        const double largest = self->at[first].radius;
        while (end < self->count && 2 * self->at[end].radius >= largest)
            end++;
        if (!SIM_PUSH(self->classes, ((sim_size_class){first, end - first, largest}), err) ||
            !sim_grid_init(&self->classes.at[self->classes.size - 1].grid,
                           sim_window_domain(container->window), 2 * largest, (double)(end - first),
                           container->periodic, err))
            return false;
    }
    return true;
}

bool sim_particles_init(sim_particles *self, const double *radius, size_t count, sim_error *err)
{
    self->count = count;
    self->at = SIM_NEW(sim_particle, count, err);
    self->row = SIM_NEW(uint32_t, count, err);
    drawn *sorted = self->at && self->row ? SIM_NEW(drawn, count, err) : NULL;
    if (!sorted)
        return false;
    for (uint32_t i = 0; i < count; i++)
        sorted[i] = (drawn){radius[i], i};
    qsort(sorted, count, sizeof *sorted, larger_first);
    const double margin = round_off(self->placer.container->window);
    for (size_t i = 0; i < count; i++) {
        self->at[i].radius = sorted[i].radius + margin;
        self->row[i] = sorted[i].row;
    }
    free(sorted);
    return classify(self, err);
}

void sim_particles_free(sim_particles *self)
{
    for (size_t c = 0; c < self->classes.size; c++)
        sim_grid_free(&self->classes.at[c].grid);
    free(self->classes.at);
    free(self->at);
    free(self->row);
    sim_placer_free(&self->placer);
}

static bool overlaps(const sim_particles *self, const sim_size_class *own, const sim_particle *p)
{
    for (const sim_size_class *peers = self->classes.at; peers <= own; peers++) {
        const sim_particle *members = self->at + peers->first;
        const double surely = sim_square(p->radius + members[peers->count - 1].radius);
        for (sim_near near = sim_grid_near(&peers->grid, p->at, p->radius + peers->largest);
             sim_near_next(&near);)
            if (near.squared < surely ||
                near.squared < sim_square(p->radius + members[near.id].radius))
                return true;
    }
    return false;
}

static bool add(sim_particles *self, sim_size_class *peers, uint32_t id, double giveup,
                bool *jammed, sim_error *err)
{
    sim_particle *particle = &self->at[peers->first + id];
    bool blocked = true;
    for (uint64_t tries = *jammed ? TRIES_ONCE_JAMMED : (uint64_t)giveup; blocked && tries > 0;
         tries--) {
        if (!sim_place_particle(&self->placer, particle, err))
            return false;
        blocked = overlaps(self, peers, particle);
    }
    *jammed |= blocked;
    return sim_grid_insert(&peers->grid, id, particle->at, err);
}

bool sim_particles_add(sim_particles *self, double giveup, bool *jammed, sim_error *err)
{
    *jammed = false;
    for (size_t c = 0; c < self->classes.size; c++)
        for (uint32_t id = 0; id < self->classes.at[c].count; id++)
            if (!add(self, &self->classes.at[c], id, giveup, jammed, err))
                return false;
    return true;
}
