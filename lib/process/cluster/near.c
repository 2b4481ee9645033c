#include "process/cluster/engine.h"
#include "random/variates.h"

/* Offspring are made for the greatest mu, and thinned to the local one. */
static bool thin(const sim_envelope *offspring, sim_rng *rng, sim_block *out, size_t first,
                 sim_error *err)
{
    sim_window_clip(offspring->window, out, first);
    if (offspring->uniform)
        return true;
    const sim_rows rows = sim_rows_from(out, first);
    double mu[SIM_BLOCK_ROWS];
    bool keep[SIM_BLOCK_ROWS];
    sim_field_evaluate(offspring->intensity.field, rows, mu);
    for (size_t i = 0; i < rows.count; i++) {
        const double point[] = {out->column[0][first + i], out->column[1][first + i]};
        if (!sim_intensity_check(&offspring->intensity, mu[i], offspring->peak, point, 2, err))
            return false;
        keep[i] = sim_uniform(rng) * offspring->peak < mu[i];
    }
    sim_block_retain(out, first, keep);
    return true;
}

static bool breed(const sim_cluster_engine *engine, const sim_block *parents, sim_rng *rng,
                  sim_block *out, sim_error *err)
{
    const sim_kernel *kernel = &engine->cluster.kernel;
    size_t first = out->rows;
    for (size_t p = 0; p < parents->rows; p++) {
        const double x = parents->column[0][p], y = parents->column[1][p];
        for (size_t n = (size_t)sim_poisson(rng, engine->offspring.peak); n > 0; n--) {
            const sim_point step = kernel->displace(kernel, rng);
            if (!sim_block_push_xy(out, x + step.x, y + step.y, err))
                return false;
            if (out->rows - first < SIM_BLOCK_ROWS)
                continue;
            if (!thin(&engine->offspring, rng, out, first, err))
                return false;
            first = out->rows;
        }
    }
    return thin(&engine->offspring, rng, out, first, err);
}

bool sim_cluster_near(const sim_cluster_engine *engine, double share, sim_rng *rng, sim_block *out,
                      sim_error *err)
{
    const size_t count = (size_t)sim_poisson(rng, share * engine->near.mass);
    sim_block parents = {0};
    const bool ok = count == 0 || (sim_block_reset(&parents, 2, err) &&
                                   sim_envelope_propose(&engine->near, rng, count, &parents, err) &&
                                   breed(engine, &parents, rng, out, err));
    sim_block_free(&parents);
    return ok;
}
