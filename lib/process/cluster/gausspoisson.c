/* The Gauss-Poisson process. No point is more than r/2 from its parent, so that margin is exact. */
#include "process/cluster/neyman.h"
#include "random/variates.h"

typedef struct {
    sim_family family;
    sim_majorant parents;
    double r, p2;
} gauss_poisson;

static bool add_clusters(const gauss_poisson *self, sim_rows parents, sim_rng *rng,
                         sim_cluster_rows clusters, sim_error *err)
{
    const size_t first = clusters.points->rows, row = clusters.parents ? clusters.parents->rows : 0;
    for (size_t p = 0; p < parents.count; p++) {
        const double x = sim_rows_column(parents, 0)[p], y = sim_rows_column(parents, 1)[p];
        const bool pair = sim_uniform(rng) < self->p2;
        double dx = 0, dy = 0;
        if (pair)
            sim_uniform_direction(rng, self->r / 2, &dx, &dy);
        if (!sim_cluster_rows_add(clusters, (sim_point){x + dx, y + dy}, row + p, err) ||
            (pair && !sim_cluster_rows_add(clusters, (sim_point){x - dx, y - dy}, row + p, err)))
            return false;
    }
    sim_window_clip(self->family.model.head.window, clusters.points, first);
    return true;
}

static bool draw_part(const sim_family *family, sim_part *part, sim_cluster_rows clusters,
                      sim_error *err)
{
    const gauss_poisson *self = (const gauss_poisson *)family;
    sim_block parents = {0};
    const bool ok = sim_family_draw_parents(family, &self->parents, &part->rng, &parents, err) &&
                    add_clusters(self, sim_rows_from(&parents, 0), &part->rng, clusters, err) &&
                    sim_cluster_rows_add_parents(clusters, sim_rows_from(&parents, 0), err);
    sim_block_free(&parents);
    return ok;
}

static void destroy(sim_model *model)
{
    sim_majorant_free(&((gauss_poisson *)model)->parents);
}

sim_model *sim_gauss_poisson_model(sim_intensity kappa, double r, double p2, sim_saving saving,
                                   sim_window *window, sim_error *err)
{
    gauss_poisson *self = sim_require_plane(window, err) ? SIM_NEW(gauss_poisson, 1, err) : NULL;
    if (!self)
        return NULL;
    *self = (gauss_poisson){{{.destroy = destroy}, draw_part, saving}, .r = r, .p2 = p2};
    const bool ok = sim_record_start(&self->family.model.head, SIM_POINTS, 2, window, err) &&
                    sim_family_start(&self->family, err) &&
                    sim_parents_around(&self->parents, kappa, window, r / 2, err);
    if (ok)
        sim_family_estimate(&self->family, &self->parents, 1 + p2, 1 + p2);
    return sim_model_done(&self->family.model, ok);
}
