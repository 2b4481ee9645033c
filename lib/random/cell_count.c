#include "random/cell_count.h"

#include "random/variates.h"

double sim_cell_count(sim_rng *rng, double most)
{
    const double u = sim_uniform(rng) * most;
    return u < 1 ? 0 : u < 1 + 1 / (most - 1) ? most : 1;
}

/* Of the cells that are not empty, a share 1/(N - 1)^2 are crowded. */
double sim_cell_count_with_mean(sim_rng *rng, double most, double mean)
{
    const double cells = floor(mean);
    const double occupied = cells - sim_binomial(rng, cells, 1 / most);
    const double crowded = sim_binomial(rng, occupied, 1 / sim_square(most - 1));
    const double last = sim_cell_count(rng, most);
    return occupied + crowded * (most - 1) + sim_binomial(rng, last, mean - cells);
}
