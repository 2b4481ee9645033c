/* Parents that are drawn directly, or given, with all their offspring. Each has a Poisson number at
 * mu's peak rate, which are displaced by the kernel, clipped to the window and thinned to mu. */
#include "process/cluster/engine.h"
#include "random/variates.h"

static bool add_offspring(const sim_cluster_engine *engine, sim_rows parents, sim_rng *rng,
                          sim_cluster_rows clusters, sim_error *err)
{
    const sim_kernel *kernel = &engine->cluster.kernel;
    const double mean = engine->boost * engine->offspring.peak;
    const size_t row = clusters.parents ? clusters.parents->rows : 0;
    size_t first = clusters.points->rows;
    for (size_t p = 0; p < parents.count; p++) {
        const double x = sim_rows_column(parents, 0)[p], y = sim_rows_column(parents, 1)[p];
        for (size_t n = (size_t)sim_poisson(rng, mean); n > 0; n--) {
            const sim_point step = kernel->displace(kernel, rng);
            if (!sim_cluster_rows_add(clusters, (sim_point){x + step.x, y + step.y}, row + p, err))
                return false;
            if (clusters.points->rows - first < SIM_BLOCK_ROWS)
                continue;
            if (!sim_offspring_thin(&engine->offspring, rng, clusters.points, first, err))
                return false;
            first = clusters.points->rows;
        }
    }
    return sim_offspring_thin(&engine->offspring, rng, clusters.points, first, err) &&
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
    const sim_rows all = sim_rows_from(&engine->family.given->rows, 0);
    const size_t each = (all.count - 1) / engine->family.model.parts + 1;
    return add_offspring(engine, sim_rows_slice(all, part->index * each, each), &part->rng,
                         clusters, err);
}
