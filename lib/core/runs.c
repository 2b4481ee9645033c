#include "core/runs.h"

#include <string.h>

/* How many runs start at or below the number. */
static size_t rank(const sim_runs *runs, uint64_t number)
{
    size_t lo = 0, hi = runs->size;
    while (lo < hi) {
        const size_t middle = lo + (hi - lo) / 2;
        if (runs->at[middle].first <= number)
            lo = middle + 1;
        else
            hi = middle;
    }
    return lo;
}

bool sim_runs_contain(const sim_runs *runs, uint64_t number)
{
    const size_t i = rank(runs, number);
    return i > 0 && number <= runs->at[i - 1].last;
}

bool sim_runs_add(sim_runs *runs, uint64_t number, sim_error *err)
{
    const size_t i = rank(runs, number);
    if (i > 0 && runs->at[i - 1].last + 1 == number) {
        runs->at[i - 1].last = number;
    } else if (i < runs->size && runs->at[i].first == number + 1) {
        runs->at[i].first = number;
    } else {
        if (!SIM_RESERVE(*runs, runs->size + 1, err))
            return false;
        memmove(runs->at + i + 1, runs->at + i, (runs->size++ - i) * sizeof(sim_run));
        runs->at[i] = (sim_run){number, number};
    }
    return true;
}
