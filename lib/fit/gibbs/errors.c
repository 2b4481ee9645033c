#include "fit/gibbs/errors.h"

/* About so many places are visited in all. A large pattern has only a sample of its points used. */
enum { PLACES = 24000, LEAST_PLACES = 4, MOST_PLACES = 256 };

/* Steps of the additive recurrence by the plastic number, which spreads evenly over a square. */
static const double recurrence[] = {0.7548776662466927, 0.5698402909980532};

/* Returns the conditional intensity at a site, and unless it is 0, sets the standard statistics. */
static double intensity_at(const sim_gibbs_score *score, const sim_site *site, double *q)
{
    double z[SIM_MAX_COEFFICIENTS] = {1};
    const sim_gibbs_family *family = score->statistics->family;
    size_t count = 1;
    for (size_t j = 0; j < score->trend->count; j++)
        z[count++] = sim_field_at(score->trend->terms[j], site->at, 2, NULL);
    for (size_t type = 1; type < family->types; type++)
        z[count++] = site->type == type;
    double log_lambda = sim_statistics_at(score->statistics, site, z + count);
    for (size_t j = 0; j < count + family->coefficients.count; j++)
        log_lambda += z[j] != 0 ? score->coefficient[j] * z[j] : 0;
    for (size_t j = 0; j < score->design->width; j++)
        q[j] = isfinite(log_lambda) ? z[score->place[j]] : 0;
    sim_to_standard(score->design, q);
    return isfinite(log_lambda) ? exp(log_lambda) : 0;
}

/* The integrand for the point `id`, whose statistics are `own`, and a site. */
static void add_site(const sim_gibbs_score *score, uint32_t id, const double *own,
                     const sim_site *site, double weight, sim_square_matrix *excess)
{
    double with[SIM_MAX_COEFFICIENTS], without[SIM_MAX_COEFFICIENTS];
    sim_statistics_hide(score->statistics, id);
    const double before = intensity_at(score, site, without);
    sim_statistics_hide(score->statistics, SIM_NO_ID);
    const double after = intensity_at(score, site, with);
    for (size_t j = 0; j < score->design->width; j++)
        for (size_t k = 0; k < score->design->width; k++)
            excess->at[j][k] += weight * (own[j] * without[k] * (before - after) +
                                          (with[j] - without[j]) * (with[k] - without[k]) * after);
}

void sim_gibbs_score_excess(const sim_gibbs_score *score, sim_square_matrix *excess)
{
    const sim_block *points = score->points;
    const double reach = sim_gibbs_finite_reach(&score->statistics->usual, SIM_EDGE_TOLERANCE);
    const size_t each = (size_t)sim_clamp(PLACES / (double)points->rows, LEAST_PLACES, MOST_PLACES);
    const size_t used = sim_min_size(points->rows, PLACES);
    const double weight = SIM_PI * reach * reach * (double)points->rows / (double)(used * each);
    *excess = (sim_square_matrix){0};
    for (size_t i = 0; reach > 0 && i < used; i++) {
        const size_t row = i * points->rows / used;
        double own[SIM_MAX_COEFFICIENTS];
        for (size_t j = 0; j < score->design->width; j++)
            own[j] = points->column[SIM_NODE_STATISTICS + j][row];
        sim_to_standard(score->design, own);
        for (size_t k = i * each; k < (i + 1) * each; k++) {
            const double radius = reach * sqrt(fmod(0.5 + (double)k * recurrence[0], 1)),
                         angle = 2 * SIM_PI * fmod((double)k * recurrence[1], 1);
            sim_site site = {.at = {points->column[SIM_NODE_X][row] + radius * cos(angle),
                                    points->column[SIM_NODE_Y][row] + radius * sin(angle)}};
            if (!sim_window_contains(score->region, site.at[0], site.at[1]))
                continue;
            for (; site.type < score->statistics->family->types; site.type++)
                add_site(score, (uint32_t)points->column[SIM_NODE_WEIGHT][row], own, &site, weight,
                         excess);
        }
    }
}
