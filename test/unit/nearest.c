/* Nearest-neighbour distances against a search of every pair. */
#include "geom/index/nearest.h"
#include "random/variates.h"
#include "support/check.h"

enum { UNIFORM, LATTICE, LINE, NESTED_CLUSTERS, KINDS, MOST_POINTS = 700 };

static double coordinate(sim_rng *rng, int kind, int axis)
{
    const double u = sim_uniform(rng);
    switch (kind) {
    case LATTICE:
        return 6.2e6 + floor(20 * u);
    case LINE:
        return axis ? -1 : u;
    case NESTED_CLUSTERS:
        return exp(-60 * u);
    default:
        return u;
    }
}

static void check_pattern(sim_rng *rng, int kind, size_t count)
{
    double x[MOST_POINTS], y[MOST_POINTS], distance[MOST_POINTS];
    for (size_t i = 0; i < count; i++) {
        x[i] = coordinate(rng, kind, 0);
        y[i] = coordinate(rng, kind, 1);
    }
    MUST(sim_nearest_distances((sim_rows){(double *[]){x, y}, 2, 0, count}, 2, distance,
                               &check_error));
    for (size_t i = 0; i < count; i++) {
        double best = INFINITY;
        for (size_t j = 0; j < count; j++)
            best = j == i ? best : fmin(best, sim_square(x[i] - x[j]) + sim_square(y[i] - y[j]));
        CHECK(distance[i] == sqrt(best), "point %zu of %zu, in a pattern of kind %d", i, count,
              kind);
    }
}

int main(void)
{
    sim_rng rng = sim_stream(sim_key_root(1, "nearest"));
    const size_t counts[] = {0, 1, 2, 3, 50, MOST_POINTS};
    for (int kind = 0; kind < KINDS; kind++)
        for (size_t i = 0; i < SIM_COUNT(counts); i++)
            check_pattern(&rng, kind, counts[i]);
    return 0;
}
