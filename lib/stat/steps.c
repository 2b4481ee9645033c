#include "stat/steps.h"

enum { CELLS_PER_STEP = 2 };

static void merge(sim_steps *steps, const double *a, size_t a_count, const double *b,
                  size_t b_count)
{
    for (size_t i = 0, j = 0; i < a_count || j < b_count;) {
        const double next = j == b_count || (i < a_count && a[i] < b[j]) ? a[i++] : b[j++];
        if (steps->count == 0 || next > sim_steps_last(steps))
            steps->at[steps->count++] = next;
    }
    steps->at[steps->count] = INFINITY;
}

bool sim_steps_init(sim_steps *steps, const double *a, size_t a_count, const double *b,
                    size_t b_count, sim_error *err)
{
    const size_t cells = CELLS_PER_STEP * (a_count + b_count);
    *steps = (sim_steps){
        .at = SIM_NEW(double, a_count + b_count + 1, err),
        .guide = SIM_NEW(uint32_t, cells + 1, err),
        .cells = (double)cells,
    };
    if (!steps->at || !steps->guide)
        return false;
    merge(steps, a, a_count, b, b_count);
    steps->even = steps->count > 1 && isnormal(steps->at[1]) ? steps->at[1] : 0;
    for (size_t k = 0; k < steps->count; k++)
        steps->even = steps->at[k] == (double)k * steps->even ? steps->even : 0;
    steps->density = sim_min(steps->cells / sim_steps_last(steps), 0x1p1000);
    uint32_t before = 0;
    for (size_t cell = 0; cell <= cells; cell++) {
        while (before < steps->count && sim_steps_cell(steps, steps->at[before]) < cell)
            before++;
        steps->guide[cell] = before;
    }
    return true;
}

void sim_steps_free(sim_steps *steps)
{
    free(steps->at);
    free(steps->guide);
}
