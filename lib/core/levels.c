#include "core/levels.h"

static size_t *slot_of(const sim_levels *levels, double cell)
{
    const size_t mask = levels->slot_count - 1;
    size_t i = sim_cell_hash(cell) & mask;
    while (levels->slots[i] && !sim_cell_same(levels->cells.at[levels->slots[i] - 1], cell))
        i = (i + 1) & mask;
    return &levels->slots[i];
}

size_t sim_levels_find(const sim_levels *levels, double cell)
{
    return levels->slots ? *slot_of(levels, cell) - 1 : SIM_NONE;
}

/* The table must be empty. */
static void fill_slots(sim_levels *levels)
{
    for (size_t level = 0; level < levels->cells.size; level++)
        *slot_of(levels, levels->cells.at[level]) = level + 1;
}

static bool rehash(sim_levels *levels, sim_error *err)
{
    const size_t count = levels->slots ? 2 * levels->slot_count : 16;
    size_t *slots = SIM_NEW(size_t, count, err);
    if (!slots)
        return false;
    free(levels->slots);
    levels->slots = slots;
    levels->slot_count = count;
    fill_slots(levels);
    return true;
}

size_t sim_levels_add(sim_levels *levels, double cell, sim_error *err)
{
    if (2 * levels->cells.size >= levels->slot_count && !rehash(levels, err))
        return SIM_NONE;
    size_t *slot = slot_of(levels, cell);
    if (!*slot && sim_cell_keep(&cell, &levels->labels, err) && SIM_PUSH(levels->cells, cell, err))
        *slot = levels->cells.size;
    return *slot - 1;
}

void sim_levels_sort(sim_levels *levels)
{
    if (levels->cells.size < 2)
        return;
    qsort(levels->cells.at, levels->cells.size, sizeof *levels->cells.at, sim_cell_order);
    memset(levels->slots, 0, levels->slot_count * sizeof *levels->slots);
    fill_slots(levels);
}

void sim_levels_free(sim_levels *levels)
{
    free(levels->cells.at);
    free(levels->slots);
    sim_arena_free(&levels->labels);
    *levels = (sim_levels){0};
}
