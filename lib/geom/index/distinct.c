#include "geom/index/distinct.h"

static bool same_place(sim_rows rows, size_t dim, size_t a, size_t b)
{
    bool same = true;
    for (size_t axis = 0; same && axis < dim; axis++)
        same = sim_rows_column(rows, axis)[a] == sim_rows_column(rows, axis)[b];
    return same;
}

/* The places go in an open hash table of row + 1. Adding 0 turns -0 into 0. */
bool sim_find_distinct(sim_rows rows, size_t dim, uint32_t *list, size_t *count, sim_error *err)
{
    size_t size = 2;
    while (size < 2 * rows.count)
        size *= 2;
    uint32_t *places = SIM_NEW(uint32_t, size, err);
    if (!places)
        return false;
    *count = 0;
    for (uint32_t i = 0; i < rows.count; i++) {
        uint64_t slot = 0;
        for (size_t axis = 0; axis < dim; axis++)
            slot = sim_mix(slot + sim_bits_of(sim_rows_column(rows, axis)[i] + 0.0));
        while (places[slot &= size - 1] && !same_place(rows, dim, i, places[slot] - 1))
            slot++;
        if (places[slot])
            continue;
        places[slot] = i + 1;
        if (list)
            list[*count] = i;
        ++*count;
    }
    free(places);
    return true;
}
