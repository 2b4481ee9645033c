#include "fit/poisson.h"

enum { USUAL_CELLS = 64, FINE_CELLS = 1024 };

/* A quadrature is too coarse if one node has more than this share of the intensity's mass. */
#define MOST_SHARE 0.01

bool sim_poisson_plan_init(sim_poisson_plan *plan, sim_trend trend, sim_window *window,
                           size_t cells, sim_error *err)
{
    *plan = (sim_poisson_plan){trend, window, cells, {.width = 1 + trend.count}};
    if (sim_trend_has_coordinates(&trend) && cells < USUAL_CELLS)
        plan->cells = USUAL_CELLS;
    return sim_trend_quadrature(&trend, window, plan->cells, &plan->design.nodes, err) &&
           sim_trend_at_nodes(&trend, &plan->design, err) &&
           sim_design_standardise(&plan->design, err);
}

void sim_poisson_plan_free(sim_poisson_plan *plan)
{
    sim_block_free(&plan->design.nodes);
}

bool sim_require_points(size_t points, size_t parameters, const char *where, sim_error *err)
{
    return points >= parameters ||
           sim_fail(err, "there are too few points%s: %zu, for %zu parameter%s", where, points,
                    parameters, parameters > 1 ? "s" : "");
}

static bool is_too_coarse(const sim_poisson_fit *fit, size_t points)
{
    const sim_design *design = &fit->plan->design;
    if (!sim_trend_has_coordinates(&fit->plan->trend))
        return false;
    for (size_t i = 0; i < design->nodes.rows; i++)
        if (design->nodes.column[SIM_NODE_WEIGHT][i] * sim_loglinear_at(design, &fit->estimate, i) >
            MOST_SHARE * (double)points)
            return true;
    return false;
}

static bool maximise(sim_poisson_fit *fit, const sim_block *data, sim_error *err)
{
    const sim_poisson_plan *plan = fit->plan;
    sim_loglinear_fit(&plan->design, data, &fit->estimate);
    if (!is_too_coarse(fit, data->rows))
        return true;
    if (!sim_poisson_plan_init(&fit->finer, plan->trend, plan->window, FINE_CELLS, err))
        return false;
    fit->plan = &fit->finer;
    sim_loglinear_fit(&fit->plan->design, data, &fit->estimate);
    return true;
}

bool sim_fit_poisson(const sim_poisson_plan *plan, sim_rows points, sim_poisson_fit *fit,
                     sim_buffer *doubts, sim_error *err)
{
    sim_block data = {0};
    fit->plan = plan;
    points.width = 2;
    const bool ok = sim_require_points(points.count, 1 + plan->trend.count, "", err) &&
                    sim_block_reset(&data, plan->design.nodes.width, err) &&
                    sim_block_append(&data, points, err) &&
                    sim_trend_at_points(&plan->trend, &data, err) && maximise(fit, &data, err);
    sim_block_free(&data);
    if (!ok)
        return false;
    sim_loglinear_doubt(&fit->plan->design, &fit->estimate, doubts);
    if (fit->estimate.converged && fit->plan != plan && is_too_coarse(fit, points.count))
        sim_buffer_put(sim_next_doubt(doubts),
                       "the intensity is too peaked to integrate well; use a smaller window");
    return true;
}
