/* The loads that the listed contacts put on the particles. */
#include "core/pool.h"
#include "process/pack/contacts.h"

enum { RUN = 256 };

typedef struct {
    sim_loop loop;
    sim_contacts *contacts;
    double scale;
    double period[3]; /* infinite unless the container is periodic */
} pressing;

/* A pair that overlaps, and the vector from the other particle to the batch's own. */
typedef struct {
    sim_contact pair;
    double offset[3], squared, radii;
} touch;

/* Finds which of some pairs overlap. About half do, so no branch depends on that. */
static size_t find_touching(const pressing *self, const sim_contact *pairs, size_t count,
                            touch *restrict found)
{
    const sim_particle *at = self->contacts->particles->at;
    size_t size = 0;
    for (size_t k = 0; k < count; k++) {
        const sim_particle *a = &at[pairs[k].own], *b = &at[pairs[k].other];
        touch *next = &found[size];
        double squared = 0;
        for (size_t axis = 0; axis < 3; axis++) {
            double offset = a->at[axis] - b->at[axis];
            if (__builtin_expect(2 * fabs(offset) > self->period[axis], false))
                offset -= copysign(self->period[axis], offset);
            next->offset[axis] = offset;
            squared += offset * offset;
        }
        next->pair = pairs[k];
        next->squared = squared;
        next->radii = a->radius + b->radius;
        size += squared < sim_square(self->scale * next->radii);
    }
    return size;
}

static void tally(sim_overlaps *sum, double weight, double overlap, double distance, double radii)
{
    const double energy = weight * overlap * overlap;
    sum->energy += energy;
    sum->squared_energy += energy * overlap * overlap;
    sum->lengths += weight * overlap * radii;
    if (distance < sum->clear * radii)
        sum->clear = distance / radii;
}

static void push(sim_load *load, double factor, const double *vector, double springs)
{
    for (size_t axis = 0; axis < 3; axis++)
        load->force[axis] += factor * vector[axis];
    load->springs += springs;
}

/* If not `mutual`, the other particle's batch does its half of the work. */
static void press_pairs(const pressing *self, const sim_contact_list *list, bool mutual,
                        sim_overlaps *restrict sum)
{
    sim_load *loads = self->contacts->loads;
    touch found[RUN] = {0};
    for (size_t done = 0; done < list->size; done += RUN) {
        const size_t count =
            find_touching(self, list->at + done, sim_min_size(RUN, list->size - done), found);
        for (size_t k = 0; k < count; k++) {
            const touch *t = &found[k];
            const double distance = sqrt(t->squared), overlap = self->scale * t->radii - distance;
            const double factor = overlap / sim_max(distance, DBL_EPSILON * overlap);
            push(&loads[t->pair.own], factor, t->offset, 1);
            if (mutual)
                push(&loads[t->pair.other], -factor, t->offset, 1);
            tally(sum, mutual ? 1 : 0.5, overlap, distance, t->radii);
        }
    }
}

/* A wall acts as the particle's mirror image would, and so is twice as stiff as a pair. */
static void press_walls(const pressing *self, const sim_contact_list *list, sim_overlaps *sum)
{
    const sim_particles *particles = self->contacts->particles;
    for (size_t k = 0; k < list->size; k++) {
        const sim_particle *p = &particles->at[list->at[k].own];
        double normal[3];
        const double distance =
            sim_wall_distance(particles->placer.container, list->at[k].other, p->at, normal);
        const double overlap = 2 * (self->scale * p->radius - distance);
        if (overlap <= 0)
            continue;
        push(&self->contacts->loads[list->at[k].own], overlap, normal, 2);
        tally(sum, 0.5, overlap, 2 * distance, 2 * p->radius);
    }
}

static bool press_batch(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread, (void)err;
    const pressing *self = (const pressing *)loop;
    sim_contact_batch *batch = &self->contacts->batches[index];
    memset(self->contacts->loads + batch->first, 0, (batch->end - batch->first) * sizeof(sim_load));
    sim_overlaps sum = {.clear = self->scale};
    press_pairs(self, &batch->within, true, &sum);
    press_pairs(self, &batch->across, false, &sum);
    press_walls(self, &batch->walls, &sum);
    batch->overlaps = sum;
    return true;
}

bool sim_contacts_press(sim_contacts *self, double scale, sim_overlaps *sum, sim_error *err)
{
    const sim_container *container = self->particles->placer.container;
    pressing work = {{press_batch}, self, scale, {INFINITY, INFINITY, INFINITY}};
    for (size_t axis = 0; container->periodic && axis < container->window->dim; axis++)
        work.period[axis] = container->window->hi[axis] - container->window->lo[axis];
    if (!sim_loop_run(&work.loop, self->batch_count, self->threads, err))
        return false;
    *sum = (sim_overlaps){.clear = scale};
    for (size_t b = 0; b < self->batch_count; b++) {
        const sim_overlaps *part = &self->batches[b].overlaps;
        sum->energy += part->energy;
        sum->squared_energy += part->squared_energy;
        sum->lengths += part->lengths;
        sum->clear = sim_min(sum->clear, part->clear);
    }
    return true;
}
