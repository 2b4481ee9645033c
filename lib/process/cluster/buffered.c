/* Replicates that are held in memory instead of streamed. A fixed count needs that to accept or
 * refuse a whole trial, and the random intensity to sum over all the parents. */
#include "process/cluster/engine.h"

/* The work of one pixel of the random intensity, in units of the work of drawing one point. */
#define PIXEL_COST 10

static bool paint_mu(sim_cluster_engine *self, sim_error *err)
{
    if (!(self->mu = sim_shot_factor(self->cluster.mu.field, self->offspring.window,
                                     self->cluster.pixels, err)))
        return false;
    sim_shot_check_pixels(&self->cluster.kernel, self->mu, err);
    return true;
}

static bool prepare(sim_model *model, sim_error *err)
{
    sim_cluster_engine *self = (sim_cluster_engine *)model;
    const bool fixed = sim_condition_applies(&self->cluster.condition);
    return (!fixed || (sim_cluster_check_count(self, err) &&
                       (self->family.given || sim_cluster_choose_tilt(self, err)))) &&
           (self->cluster.lambda == SIM_NO_LAMBDA || paint_mu(self, err));
}

static sim_image *sum_intensity(const sim_cluster_engine *self, const sim_draw *draw,
                                const sim_block *parents, sim_error *err)
{
    sim_rng rng = sim_draw_stream(draw);
    sim_shots shots = {0};
    const bool ok = sim_shots_add(&shots, sim_rows_from(parents, 0), err) &&
                    sim_cluster_childless(self, &rng, &shots, err);
    sim_image *image = ok ? sim_shot_noise(&self->cluster.kernel, &shots, self->mu, err) : NULL;
    free(shots.at);
    return image;
}

static bool add_intensity(const sim_cluster_engine *self, sim_draw *draw, const sim_block *parents,
                          sim_error *err)
{
    sim_image *image = sum_intensity(self, draw, parents, err);
    if (image && self->cluster.lambda == SIM_SAVE_LAMBDA) {
        const sim_record record = {SIM_IMAGE, .window = self->offspring.window, .image = image};
        const bool ok =
            !draw->sink || draw->sink->emit(draw->sink, SIM_LAMBDA_CHANNEL, &record, err);
        free(image);
        return ok;
    }
    return (draw->result.image = image) != NULL;
}

static bool begin(const sim_model *model, sim_draw *draw, sim_error *err)
{
    const sim_cluster_engine *self = (const sim_cluster_engine *)model;
    const sim_cluster *cluster = &self->cluster;
    sim_block points = {0}, parents = {0};
    const sim_cluster_rows clusters = {&points, &parents};
    const bool ok =
        (sim_condition_applies(&cluster->condition)
             ? sim_cluster_fixed_count(self, draw->key, clusters, err)
             : sim_family_gather(&self->family, draw->key, sim_traced_width(self), clusters,
                                 err)) &&
        (cluster->lambda == SIM_NO_LAMBDA || add_intensity(self, draw, &parents, err)) &&
        (cluster->saving == SIM_SAVE_NO_PARENTS ||
         sim_family_save(&self->family, draw->sink, clusters, err)) &&
        (cluster->lambda == SIM_ONLY_LAMBDA ||
         sim_block_append(&draw->result.rows, sim_rows_from(&points, 0), err));
    sim_block_free(&points);
    sim_block_free(&parents);
    return ok;
}

void sim_cluster_make_buffered(sim_cluster_engine *engine)
{
    const sim_cluster *cluster = &engine->cluster;
    sim_model *model = &engine->family.model;
    model->prepare = prepare;
    model->begin = begin;
    model->fill = NULL;
    if (sim_condition_applies(&cluster->condition)) {
        sim_condition_expect(&cluster->condition, model);
        model->effort *= 1 + sqrt(engine->offspring.peak); /* the usual number of trials */
    }
    if (cluster->lambda != SIM_NO_LAMBDA)
        model->effort += PIXEL_COST * (double)(cluster->pixels[0] * cluster->pixels[1]);
}
