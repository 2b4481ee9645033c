/* Proposals that arrive in random order can be settled in the order of space, which keeps the work
 * in the cache. A proposal that arrives before all the unsettled ones within r of it stays, and
 * they do not. From any proposal, steps to ever earlier neighbours soon lead to such a one. */
#include "process/inhibit/packing.h"
#include "random/variates.h"

#define SETTLED UINT32_MAX

typedef struct {
    sim_grid grid; /* of the proposals */
    double r;
    uint32_t *turn;   /* by slot: the proposal's place in the order of arrival, or SETTLED */
    uint32_t *stayer; /* by turn: 1 more than the slot of a proposal that stays, or 0 */
    SIM_VECTOR(uint32_t) rivals;
} arrivals;

static void deal_turns(uint32_t *turn, size_t count, sim_rng *rng)
{
    for (uint32_t i = 0; i < count; i++) {
        const size_t pick = sim_uniform_below(rng, i + 1);
        turn[i] = turn[pick];
        turn[pick] = i;
    }
}

/* Lists the slots within r of a proposal, which include its own. */
static bool find_rivals(arrivals *self, size_t own, sim_error *err)
{
    const sim_grid *grid = &self->grid;
    const double *point = sim_grid_point(grid, own), *all = grid->coordinates.at;
    const bool plain = grid->dim == 2 && !grid->periodic;
    size_t size = 0;
    for (sim_near near = sim_grid_near(grid, point, self->r); sim_near_next_cells(&near);) {
        if (!SIM_RESERVE(self->rivals, size + near.end - near.slot, err))
            return false;
        for (size_t slot = near.slot; slot < near.end; slot++) {
            const double squared = plain
                                       ? sim_square(all[2 * slot] - point[0]) +
                                             sim_square(all[2 * slot + 1] - point[1])
                                       : sim_grid_squared(grid, point, sim_grid_point(grid, slot));
            self->rivals.at[size] = (uint32_t)slot;
            size += (squared < near.limit) | (slot == own);
        }
    }
    self->rivals.size = size;
    return true;
}

static size_t earliest_rival(const arrivals *self)
{
    uint64_t least = UINT64_MAX; /* the turn, and then the slot */
    for (size_t i = 0; i < self->rivals.size; i++) {
        const uint64_t both = (uint64_t)self->turn[self->rivals.at[i]] << 32 | self->rivals.at[i];
        least = both < least ? both : least;
    }
    return (uint32_t)least;
}

static bool settle(arrivals *self, size_t start, sim_error *err)
{
    for (size_t slot = start; self->turn[start] != SETTLED;) {
        if (!find_rivals(self, slot, err))
            return false;
        const size_t earliest = earliest_rival(self);
        if (earliest != slot) {
            slot = earliest;
            continue;
        }
        self->stayer[self->turn[slot]] = (uint32_t)slot + 1;
        for (size_t i = 0; i < self->rivals.size; i++)
            self->turn[self->rivals.at[i]] = SETTLED;
        slot = start;
    }
    return true;
}

static bool append_stayers(const arrivals *self, size_t count, sim_packing *packing, sim_error *err)
{
    enum { LOOK_AHEAD = 16 };
    size_t size = 0;
    for (size_t turn = 0; turn < count; turn++) {
        const uint32_t stayer = self->stayer[turn];
        self->stayer[size] = stayer - 1;
        size += stayer > 0;
    }
    for (size_t i = 0; i < size && !sim_packing_done(packing); i++) {
        __builtin_prefetch(
            sim_grid_point(&self->grid, self->stayer[sim_min_size(i + LOOK_AHEAD, size - 1)]));
        if (!sim_packing_append(packing, sim_grid_point(&self->grid, self->stayer[i]), err))
            return false;
    }
    return true;
}

bool sim_packing_admit(sim_packing *packing, sim_rows proposals, sim_error *err)
{
    const size_t count = proposals.count;
    if (count == 0)
        return true;
    arrivals self = {.r = packing->r};
    bool ok = (self.turn = SIM_NEW(uint32_t, count, err)) &&
              (self.stayer = SIM_NEW(uint32_t, count, err)) &&
              sim_packing_init_grid(packing, (double)count, &self.grid, err) &&
              sim_grid_load(&self.grid, proposals, err);
    if (ok)
        deal_turns(self.turn, count, &packing->rng);
    for (size_t slot = 0; ok && slot < count; slot++)
        ok = settle(&self, slot, err);
    ok = ok && append_stayers(&self, count, packing, err);
    sim_grid_free(&self.grid);
    free(self.turn);
    free(self.stayer);
    free(self.rivals.at);
    return ok;
}
