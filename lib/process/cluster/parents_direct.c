/* Parents that are drawn directly, or given, with all their offspring. */
#include "process/cluster/engine.h"
#include "random/variates.h"

static bool breed(const sim_cluster_engine *engine, sim_rows parents, sim_rng *rng, sim_brood brood,
                  sim_error *err)
{
    const sim_kernel *kernel = &engine->cluster.kernel;
    const double mean = engine->boost * engine->offspring.peak;
    const size_t row = brood.parents ? brood.parents->rows : 0;
    size_t first = brood.points->rows;
    for (size_t p = 0; p < parents.count; p++) {
        const double x = sim_rows_column(parents, 0)[p], y = sim_rows_column(parents, 1)[p];
        for (size_t n = (size_t)sim_poisson(rng, mean); n > 0; n--) {
            const sim_point step = kernel->displace(kernel, rng);
            if (!sim_brood_add(brood, (sim_point){x + step.x, y + step.y}, row + p, err))
                return false;
            if (brood.points->rows - first < SIM_BLOCK_ROWS)
                continue;
            if (!sim_offspring_thin(&engine->offspring, rng, brood.points, first, err))
                return false;
            first = brood.points->rows;
        }
    }
    return sim_offspring_thin(&engine->offspring, rng, brood.points, first, err) &&
           sim_brood_list(brood, parents, err);
}

bool sim_cluster_near(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                      sim_error *err)
{
    sim_block parents = {0};
    const bool ok =
        sim_family_draw_parents(&engine->family, &engine->near, &part->rng, &parents, err) &&
        breed(engine, sim_rows_from(&parents, 0), &part->rng, brood, err);
    sim_block_free(&parents);
    return ok;
}

bool sim_cluster_given(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                       sim_error *err)
{
    const sim_rows all = sim_rows_from(&engine->family.given->rows, 0);
    const size_t each = (all.count - 1) / engine->family.model.parts + 1;
    return breed(engine, sim_rows_slice(all, part->index * each, each), &part->rng, brood, err);
}
