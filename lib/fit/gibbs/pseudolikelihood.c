#include "fit/gibbs/pseudolikelihood.h"

#include "fit/gibbs/errors.h"
#include "fit/gibbs/transects.h"
#include "fit/poisson.h"

/* About how many sites the quadrature visits. */
#define USUAL_EFFORT 2e5
#define ROUGH_EFFORT 2e4

typedef struct {
    const sim_gibbs_data *data;
    sim_statistics statistics;
    sim_block points; /* those in the region; a row's weight is its site's number */
    double offset;    /* summed over them */
    sim_design design;
    size_t place[SIM_MAX_COEFFICIENTS]; /* of each statistic of the design, among them all */
    sim_loglinear estimate;
} fitter;

static bool add_points(fitter *self, sim_error *err)
{
    const sim_gibbs_data *data = self->data;
    for (uint32_t id = 0; id < data->sites.size; id++) {
        const sim_site *site = &data->sites.at[id];
        double statistics[SIM_MAX_COEFFICIENTS];
        sim_statistics_hide(&self->statistics, id);
        const double offset = sim_statistics_at(&self->statistics, site, statistics);
        sim_statistics_hide(&self->statistics, SIM_NO_ID);
        if (offset == -INFINITY)
            return sim_fail(err,
                            "the model forbids the point at (%.10g, %.10g), which is too near "
                            "another, as within a hard core",
                            site->at[0], site->at[1]);
        if (!sim_window_contains(data->region, site->at[0], site->at[1]))
            continue;
        self->offset += offset;
        if (!sim_add_gibbs_row(&self->points, &data->trend, data->family, site, statistics, err))
            return false;
        self->points.column[SIM_NODE_WEIGHT][self->points.rows - 1] = id;
    }
    return sim_require_points(self->points.rows, self->points.width - SIM_NODE_STATISTICS,
                              " in the window once it is eroded by the reach", err) &&
           sim_trend_at_points(&data->trend, &self->points, err);
}

static bool is_zero(const sim_block *block, size_t column)
{
    for (size_t i = 0; i < block->rows; i++)
        if (block->column[column][i] != 0)
            return false;
    return true;
}

static bool drop_nodes_with(sim_block *nodes, size_t column, sim_error *err)
{
    bool *keep = SIM_NEW(bool, nodes->rows, err);
    for (size_t i = 0; keep && i < nodes->rows; i++)
        keep[i] = nodes->column[column][i] == 0;
    const bool ok = keep;
    if (ok)
        sim_block_retain(nodes, 0, keep);
    free(keep);
    return ok && (nodes->rows > 0 || sim_fail(err, "the fitted interaction leaves no room"));
}

static void keep_statistic(fitter *self, size_t j, const char *name)
{
    sim_block *blocks[] = {&self->points, &self->design.nodes};
    for (size_t i = 0; j > self->design.width && i < SIM_COUNT(blocks); i++)
        memcpy(blocks[i]->column[SIM_NODE_STATISTICS + self->design.width],
               blocks[i]->column[SIM_NODE_STATISTICS + j], blocks[i]->rows * sizeof(double));
    self->design.names[self->design.width] = name;
    self->place[self->design.width++] = j;
}

/* If no point has a statistic, the best factor is 0. That forbids every place that has it, and the
 * other coefficients are fitted on the rest. */
static bool settle_zeros(fitter *self, sim_gibbs_fit *fit, sim_buffer *doubts, sim_error *err)
{
    const sim_trend *trend = &self->data->trend;
    const sim_gibbs_family *family = self->data->family;
    const size_t first = sim_interaction_columns(trend, family) - SIM_NODE_STATISTICS;
    for (size_t j = 0; j < first; j++)
        keep_statistic(self, j, j <= trend->count ? self->design.names[j] : "type");
    for (size_t j = first; j < first + family->coefficients.count; j++) {
        const sim_unknown *unknown = &family->coefficients.at[j - first];
        if (!unknown->logged || !is_zero(&self->points, SIM_NODE_STATISTICS + j)) {
            keep_statistic(self, j, unknown->name);
            continue;
        }
        fit->coefficient[j] = -INFINITY;
        sim_buffer_printf(sim_next_doubt(doubts),
                          "%s is on its limit, 0, as no points are close enough to interact",
                          unknown->name);
        if (!drop_nodes_with(&self->design.nodes, SIM_NODE_STATISTICS + j, err))
            return false;
    }
    return true;
}

static double find_peak(const fitter *self, const sim_gibbs_fit *fit)
{
    double peak = -INFINITY;
    for (size_t i = 0; i < self->points.rows; i++) {
        double sum = 0;
        for (size_t j = 0; j < self->data->trend.count + self->data->family->types; j++)
            sum += fit->coefficient[j] * self->points.column[SIM_NODE_STATISTICS + j][i];
        peak = sim_max(peak, sum);
    }
    return exp(peak);
}

static void find_errors(fitter *self, sim_gibbs_fit *fit)
{
    const sim_gibbs_score score = {&self->statistics, &self->data->trend, self->data->region,
                                   &self->points,     &self->design,      self->place,
                                   fit->coefficient};
    sim_square_matrix excess;
    const size_t terms = self->data->trend.count;
    sim_gibbs_score_excess(&score, &excess);

    for (size_t j = 0; j < self->design.width; j++)
        fit->se[self->place[j]] =
            sim_loglinear_error(&self->design, &self->estimate, &excess, j,
                                j > terms && j < terms + self->data->family->types);
}

static bool maximise(fitter *self, bool rough, sim_gibbs_fit *fit, sim_buffer *doubts,
                     sim_error *err)
{
    if (!sim_design_standardise(&self->design, err))
        return false;
    sim_loglinear_fit(&self->design, &self->points, &self->estimate);
    sim_loglinear_doubt(&self->design, &self->estimate, doubts);
    for (size_t j = 0; j < self->design.width; j++)
        fit->coefficient[self->place[j]] = self->estimate.coefficient[j];
    fit->log_pseudolikelihood = self->estimate.log_likelihood + self->offset;
    fit->converged = self->estimate.converged;
    fit->peak = find_peak(self, fit);
    if (!rough && fit->converged)
        find_errors(self, fit);
    return true;
}

bool sim_fit_gibbs_at(const sim_gibbs_data *data, bool rough, sim_gibbs_fit *fit,
                      sim_buffer *doubts, sim_error *err)
{
    const size_t columns =
        sim_interaction_columns(&data->trend, data->family) + data->family->coefficients.count;
    fitter *self = SIM_NEW(fitter, 1, err);
    if (!self)
        return false;
    self->data = data;
    sim_block *nodes = &self->design.nodes;
    for (size_t j = 0; j < SIM_MAX_COEFFICIENTS; j++)
        fit->se[j] = NAN;
    const bool ok = sim_statistics_init(&self->statistics, data->family, fit->distances,
                                        &data->sites, data->window, err) &&
                    sim_block_reset(&self->points, columns, err) &&
                    sim_block_reset(nodes, columns, err) && add_points(self, err) &&
                    sim_gibbs_quadrature(&self->statistics, &data->trend, data->region,
                                         rough ? ROUGH_EFFORT : USUAL_EFFORT, nodes, err) &&
                    (nodes->rows > 0 || sim_fail(err, "the hard core leaves no room")) &&
                    sim_trend_at_nodes(&data->trend, &self->design, err) &&
                    settle_zeros(self, fit, doubts, err) && maximise(self, rough, fit, doubts, err);
    sim_block_free(nodes);
    sim_block_free(&self->points);
    sim_statistics_free(&self->statistics);
    free(self);
    return ok;
}
