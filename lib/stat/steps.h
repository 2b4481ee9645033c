/* Distances in rising order, with a guide that finds a value's place among them in
 * constant time. */
#ifndef SIM_STAT_STEPS_H
#define SIM_STAT_STEPS_H

#include "core/memory.h"
#include "core/numeric.h"

typedef struct {
    double *at; /* with infinity after the last */
    size_t count;
    double even;     /* if the steps are just the multiples of one length, that; otherwise 0 */
    uint32_t *guide; /* for each of many even cells, how many steps lie before it */
    double density, cells;
} sim_steps;

/* Makes the steps by merging two rising lists of distances, which are finite and not negative. The
 * second may be empty. */
bool sim_steps_init(sim_steps *steps, const double *a, size_t a_count, const double *b,
                    size_t b_count, sim_error *err);
void sim_steps_free(sim_steps *steps);

static inline double sim_steps_last(const sim_steps *steps)
{
    return steps->at[steps->count - 1];
}

/* The entry of the guide table for a value. */
static inline size_t sim_steps_cell(const sim_steps *steps, double value)
{
    return (size_t)(int64_t)sim_min(value * steps->density, steps->cells);
}

/* How many steps are less than the value, which is not negative. */
static inline size_t sim_steps_below(const sim_steps *steps, double value)
{
    size_t count = steps->guide[sim_steps_cell(steps, value)];
    count += steps->at[count] < value; /* as a rule that is all, so the loop is well predicted */
    while (steps->at[count] < value)
        count++;
    return count;
}

/* How many steps are no greater than the value, which is not negative. */
static inline size_t sim_steps_up_to(const sim_steps *steps, double value)
{
    const size_t count = sim_steps_below(steps, value);
    return count + (count < steps->count && steps->at[count] == value);
}

#endif
