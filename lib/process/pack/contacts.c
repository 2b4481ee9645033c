/* Making the lists of contacts. */
#include "process/pack/contacts.h"

#include "core/pool.h"

static bool load_grids(sim_contacts *self, sim_error *err)
{
    sim_particles *particles = self->particles;
    for (size_t axis = 0; axis < self->listed_at.width; axis++)
        for (size_t i = 0; i < particles->count; i++)
            self->listed_at.column[axis][i] = particles->at[i].at[axis];
    for (size_t c = 0; c < particles->classes.size; c++) {
        sim_size_class *peers = &particles->classes.at[c];
        const sim_rows rows = sim_rows_from(&self->listed_at, peers->first);
        if (!sim_grid_load(&peers->grid, sim_rows_slice(rows, 0, peers->count), err))
            return false;
    }
    return true;
}

static bool sort_by_cell(sim_particles *particles, sim_error *err)
{
    sim_particle *at = SIM_NEW(sim_particle, particles->count, err);
    uint32_t *row = at ? SIM_NEW(uint32_t, particles->count, err) : NULL;
    if (!row) {
        free(at);
        return false;
    }
    for (size_t c = 0; c < particles->classes.size; c++) {
        const sim_size_class *peers = &particles->classes.at[c];
        for (size_t slot = 0; slot < peers->count; slot++) {
            const size_t from = peers->first + peers->grid.ids.at[slot];
            at[peers->first + slot] = particles->at[from];
            row[peers->first + slot] = particles->row[from];
        }
    }
    free(particles->at);
    free(particles->row);
    particles->at = at;
    particles->row = row;
    return true;
}

bool sim_contacts_init(sim_contacts *self, sim_particles *particles, size_t threads, sim_error *err)
{
    const size_t count = particles->count, batches = 1 + count / SIM_BATCH_PARTICLES;
    *self = (sim_contacts){particles, threads, .loads = SIM_NEW(sim_load, count, err),
                           .batches = SIM_NEW(sim_contact_batch, batches, err)};
    if (!self->loads || !self->batches ||
        !sim_block_reset(&self->listed_at, particles->placer.container->window->dim, err) ||
        !sim_block_reserve(&self->listed_at, count, err))
        return false;
    self->listed_at.rows = count;
    self->batch_count = batches;
    for (size_t b = 0; b < batches; b++) {
        self->batches[b].first = b * SIM_BATCH_PARTICLES;
        self->batches[b].end = sim_min_size((b + 1) * SIM_BATCH_PARTICLES, count);
    }
    return load_grids(self, err) && sort_by_cell(particles, err);
}

void sim_contacts_free(sim_contacts *self)
{
    for (size_t b = 0; b < self->batch_count; b++) {
        free(self->batches[b].within.at);
        free(self->batches[b].across.at);
        free(self->batches[b].walls.at);
    }
    free(self->batches);
    free(self->loads);
    sim_block_free(&self->listed_at);
}

typedef struct {
    sim_loop loop;
    sim_contacts *contacts;
    double reach; /* as a factor on the radii */
} listing;

/* Lists the pairs of a particle with those before it. */
static bool list_pairs(const listing *self, sim_contact_batch *batch, uint32_t i, sim_error *err)
{
    const sim_particles *particles = self->contacts->particles;
    const sim_particle *p = &particles->at[i];
    for (size_t c = 0; c < particles->classes.size && particles->classes.at[c].first < i; c++) {
        const sim_size_class *peers = &particles->classes.at[c];
        const double reach = self->reach * (p->radius + peers->largest);
        for (sim_near near = sim_grid_near(&peers->grid, p->at, reach); sim_near_next(&near);) {
            const uint32_t j = (uint32_t)peers->first + near.id;
            if (j >= i ||
                near.squared >= sim_square(self->reach * (p->radius + particles->at[j].radius)))
                continue;
            sim_contact_list *list = j >= batch->first ? &batch->within : &batch->across;
            if (!SIM_PUSH(*list, ((sim_contact){i, j}), err))
                return false;
        }
    }
    return true;
}

static bool list_batch(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread;
    const listing *self = (const listing *)loop;
    const sim_particles *particles = self->contacts->particles;
    sim_contact_batch batch = self->contacts->batches[index];
    batch.within.size = batch.across.size = batch.walls.size = 0;
    sim_walls walls = {0};
    bool ok = true;
    for (uint32_t i = (uint32_t)batch.first; ok && i < batch.end; i++) {
        const sim_particle *p = &particles->at[i];
        ok = list_pairs(self, &batch, i, err) &&
             sim_walls_near(particles->placer.container, p->at, self->reach * p->radius, &walls,
                            err);
        for (size_t k = 0; ok && k < walls.size; k++)
            ok = SIM_PUSH(batch.walls, ((sim_contact){i, walls.at[k]}), err);
    }
    free(walls.at);
    self->contacts->batches[index] = batch;
    return ok;
}

/* Gives each pair that spans two batches to the earlier one too. */
static bool mirror(sim_contacts *self, sim_error *err)
{
    for (size_t b = 1; b < self->batch_count; b++)
        for (size_t k = 0; k < self->batches[b].across.size; k++) {
            const sim_contact pair = self->batches[b].across.at[k];
            sim_contact_list *list = &self->batches[pair.other / SIM_BATCH_PARTICLES].across;
            if (!SIM_PUSH(*list, ((sim_contact){pair.other, pair.own}), err))
                return false;
        }
    return true;
}

bool sim_contacts_list(sim_contacts *self, double scale, sim_error *err)
{
    listing work = {{list_batch}, self, scale + SIM_SKIN};
    return load_grids(self, err) &&
           sim_loop_run(&work.loop, self->batch_count, self->threads, err) && mirror(self, err);
}
