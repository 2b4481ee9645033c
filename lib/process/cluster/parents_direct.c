/* Parents that are drawn directly, or given, with all their offspring. Each has a Poisson number at
 * mu's peak rate, which are displaced by the kernel, clipped to the window or wrapped round it, and
 * thinned to mu. */
#include "process/cluster/engine.h"
#include "random/variates.h"

/* After so many turns round a torus, round-off would show in where an offspring ends up. */
#define MOST_TURNS 0x1p24

/* Wraps coordinates round an axis. One that has gone too many turns is as good as uniform. */
static void wrap(double *x, size_t count, double lo, double hi, sim_rng *rng)
{
    for (size_t i = 0; i < count; i++) {
        if (x[i] >= lo && x[i] < hi)
            continue;
        const double turns = floor((x[i] - lo) / (hi - lo));
        x[i] = fabs(turns) < MOST_TURNS ? sim_clamp(x[i] - turns * (hi - lo), lo, hi)
                                        : sim_uniform_in(rng, lo, hi);
    }
}

/* Brings the offspring from row `first` on into the window, and thins them. */
static bool settle(const sim_cluster_engine *engine, sim_rng *rng, sim_block *points, size_t first,
                   sim_error *err)
{
    const sim_window *window = engine->offspring.window;
    for (size_t axis = 0; engine->cluster.periodic && points->rows > first && axis < window->dim;
         axis++)
        wrap(points->column[axis] + first, points->rows - first, window->lo[axis], window->hi[axis],
             rng);
    return sim_offspring_thin(&engine->offspring, rng, points, first, err);
}

/* Appends `count` offspring of parent p, which is to be the parents' row number `row`. */
static bool scatter(const sim_kernel *kernel, sim_rows parents, size_t p, size_t row, size_t count,
                    sim_rng *rng, sim_cluster_rows clusters, sim_error *err)
{
    sim_block *points = clusters.points;
    if (points->rows + count > points->capacity && !sim_block_reserve(points, count, err))
        return false;
    const sim_rows added = {points->column, points->width, points->rows, count};
    points->rows += count;
    kernel->displace(kernel, rng, added);
    const double x = sim_rows_column(parents, 0)[p], y = sim_rows_column(parents, 1)[p];
    for (size_t i = 0; i < count; i++) {
        sim_rows_column(added, 0)[i] += x;
        sim_rows_column(added, 1)[i] += y;
    }
    for (size_t i = 0; kernel->dim > 2 && i < count; i++)
        sim_rows_column(added, 2)[i] += sim_rows_column(parents, 2)[p];
    for (size_t i = 0; clusters.parents && i < count; i++)
        sim_rows_column(added, added.width - 1)[i] = (double)row;
    return true;
}

static bool add_offspring(const sim_cluster_engine *engine, sim_rows parents, sim_rng *rng,
                          sim_cluster_rows clusters, sim_error *err)
{
    const size_t row = clusters.parents ? clusters.parents->rows : 0;
    sim_block *points = clusters.points;
    size_t first = points->rows;
    for (size_t p = 0; p < parents.count; p++)
        for (size_t left = (size_t)sim_poisson_sample(&engine->size, rng); left > 0;) {
            const size_t count = sim_min_size(left, first + SIM_BLOCK_ROWS - points->rows);
            if (!scatter(&engine->cluster.kernel, parents, p, row + p, count, rng, clusters, err))
                return false;
            left -= count;
            if (points->rows - first < SIM_BLOCK_ROWS)
                continue;
            if (!settle(engine, rng, points, first, err))
                return false;
            first = points->rows;
        }
    return settle(engine, rng, points, first, err) &&
           sim_cluster_rows_add_parents(clusters, parents, err);
}

bool sim_cluster_direct(const sim_cluster_engine *engine, sim_part *part, sim_cluster_rows clusters,
                        sim_error *err)
{
    sim_block parents = {0};
    const bool ok =
        sim_family_draw_parents(&engine->family, &engine->direct, &part->rng, &parents, err) &&
        add_offspring(engine, sim_rows_from(&parents, 0), &part->rng, clusters, err);
    sim_block_free(&parents);
    return ok;
}

bool sim_cluster_given(const sim_cluster_engine *engine, sim_part *part, sim_cluster_rows clusters,
                       sim_error *err)
{
    return add_offspring(engine, sim_family_given_parents(&engine->family, part), &part->rng,
                         clusters, err);
}
