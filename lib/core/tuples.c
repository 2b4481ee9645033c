#include "core/tuples.h"

/* Two numbers below this fit exactly in one double. */
enum { MOST_LEVELS = 1 << 26 };

/* The empty prefix is SIM_NONE, which counts as 0 here. */
static double pair(size_t prefix, size_t cell)
{
    return (double)(prefix + 1) * MOST_LEVELS + (double)cell;
}

size_t sim_tuples_find(const sim_tuples *tuples, const double *cells, size_t width)
{
    size_t prefix = SIM_NONE;
    for (size_t i = 0; i < width; i++) {
        const size_t cell = sim_levels_find(&tuples->cells, cells[i]);
        prefix = cell == SIM_NONE ? cell : sim_levels_find(&tuples->prefixes, pair(prefix, cell));
        if (prefix == SIM_NONE)
            return SIM_NONE;
    }
    return sim_levels_find(&tuples->whole, pair(prefix, 0));
}

size_t sim_tuples_add(sim_tuples *tuples, const double *cells, size_t width, sim_error *err)
{
    if (tuples->prefixes.cells.size + width >= MOST_LEVELS) {
        sim_fail(err, "there are more than %d different values to group by", MOST_LEVELS);
        return SIM_NONE;
    }
    size_t prefix = SIM_NONE;
    for (size_t i = 0; i < width; i++) {
        const size_t cell = sim_levels_add(&tuples->cells, cells[i], err);
        prefix =
            cell == SIM_NONE ? cell : sim_levels_add(&tuples->prefixes, pair(prefix, cell), err);
        if (prefix == SIM_NONE)
            return SIM_NONE;
    }
    return sim_levels_add(&tuples->whole, pair(prefix, 0), err);
}

void sim_tuples_free(sim_tuples *tuples)
{
    sim_levels_free(&tuples->cells);
    sim_levels_free(&tuples->prefixes);
    sim_levels_free(&tuples->whole);
}
