/* ppfit's Poisson models, and its cluster and Cox models, whose trend is fitted in the same way. */
#include "tool/fit/fitter.h"

static bool prepare_poisson(sim_fitter *self, sim_error *err)
{
    return sim_poisson_plan_init(&self->plan, self->trend, self->model.head.window, 1, err);
}

static void report_trend(const sim_fit_values *given, const sim_poisson_fit *fit,
                         const sim_square_matrix *excess, sim_report *report)
{
    double se[SIM_MAX_COEFFICIENTS];
    for (size_t j = 0; j <= given->trend.size; j++)
        se[j] = sim_loglinear_error(&fit->plan->design, &fit->estimate, excess, j, false);
    sim_report_trend(report, &given->trend, fit->estimate.coefficient, se);
    sim_report_intensity(report, report->model, "intensity", &given->factors,
                         fit->estimate.coefficient, 0);
}

static void simulate_poisson(const sim_fit_values *given, const double *coefficient,
                             sim_report *report)
{
    sim_report_simulator(report, "rpoispp");
    sim_report_intensity(report, report->arguments, "lambda", &given->factors, coefficient, 0);
}

static bool fit_poisson(const sim_fitter *self, const sim_draw *draw, sim_report *report,
                        sim_error *err)
{
    sim_poisson_fit fit = {0};
    const bool ok = sim_fit_poisson(&self->plan, sim_rows_from(&draw->input->rows, 0), &fit,
                                    &report->doubts, err);
    if (ok) {
        cJSON *root = report->members.root;
        report_trend(self->given, &fit, NULL, report);
        simulate_poisson(self->given, fit.estimate.coefficient, report);
        sim_report_text(report, root, "method", "likelihood");
        sim_report_number(report, root, "loglik", fit.estimate.log_likelihood);
        sim_report_number(report, root, "aic",
                          2 * ((double)fit.plan->design.width - fit.estimate.log_likelihood));
    }
    sim_poisson_plan_free(&fit.finer);
    return ok;
}

const sim_fit_kind sim_poisson_fitting = {prepare_poisson, fit_poisson};

/* With no trend, one covariogram serves every pattern, and the intensity needs no quadrature. */
static bool prepare_cluster(sim_fitter *self, sim_error *err)
{
    if (!sim_poisson_plan_init(&self->plan, self->trend, self->model.head.window,
                               SIM_COVARIOGRAM_CELLS, err))
        return false;
    if (self->trend.count > 0)
        return true;
    const bool ok = sim_covariogram_init(&self->covariogram, &self->plan, &(sim_loglinear){0}, err);
    sim_poisson_plan_free(&self->plan);
    return ok && prepare_poisson(self, err);
}

/* `mean` is the mean intensity. */
static void report_clustering(const sim_cox_family *family, sim_clustering fit, double mean,
                              sim_report *report)
{
    const bool gaussian = family->gaussian;
    sim_report_row(report, gaussian ? "var" : "kappa", gaussian ? fit.strength : 1 / fit.strength,
                   NAN);
    sim_report_row(report, "scale", fit.scale, NAN);
    sim_report_row(report, "mu", gaussian ? log(mean) - fit.strength / 2 : mean * fit.strength,
                   NAN);
}

static void blank_cluster(const sim_fit_values *given, sim_report *report)
{
    report_clustering(&given->cluster.family, (sim_clustering){NAN, NAN}, NAN, report);
}

static void simulate_lgcp(const sim_fit_values *given, const double *coefficient, double variance,
                          sim_report *report)
{
    const sim_covariance *covariance = &given->cluster.family.covariance;
    const char *name = SIM_FIT_COVARIANCES;
    for (unsigned kind = 0; kind < covariance->kind; kind++)
        name = strchr(name, '|') + 1;
    sim_buffer model = {0}, mu = {0};
    sim_buffer_add(&model, name, strcspn(name, "|"));
    sim_put_predictor(&mu, &given->factors, coefficient, -variance / 2);
    sim_report_simulator(report, "rlgcp");
    sim_report_buffer(report, report->arguments, "model", &model);
    sim_report_buffer(report, report->arguments, "mu", &mu);
    sim_report_number(report, report->arguments, "var", variance);
    if (!isnan(covariance->alpha))
        sim_report_number(report, report->arguments, "alpha", covariance->alpha);
    if (!isnan(covariance->beta))
        sim_report_number(report, report->arguments, "beta", covariance->beta);
}

static void simulate_cluster(const sim_fit_values *given, const double *coefficient,
                             sim_clustering fit, sim_report *report)
{
    static const char *const tools[] = {"rthomas", "rmatclust", "rcauchy", "rvargamma"};
    if (given->cluster.family.gaussian) {
        simulate_lgcp(given, coefficient, fit.strength, report);
    } else {
        sim_report_simulator(report, tools[given->cluster.family.kernel]);
        sim_report_number(report, report->arguments, "kappa", 1 / fit.strength);
        sim_report_intensity(report, report->arguments, "mu", &given->factors, coefficient,
                             log(fit.strength));
    }
    sim_report_number(report, report->arguments, "scale", fit.scale);
    if (!isnan(given->nu))
        sim_report_number(report, report->arguments, "nu", given->nu);
}

static bool fit_clustering(const sim_fitter *self, const sim_draw *draw, const double *coefficient,
                           sim_cluster_fit *fit, sim_buffer *doubts, sim_error *err)
{
    const bool varies = self->trend.count > 0;
    sim_field *lambda = varies ? sim_trend_intensity(&self->trend, coefficient, err) : NULL;
    const bool ok = (lambda || !varies) && sim_fit_cluster(&self->given->cluster, draw->input,
                                                           lambda, draw->threads, fit, doubts, err);
    sim_field_free(lambda);
    return ok;
}

static bool find_excess(const sim_fitter *self, const sim_poisson_fit *trend, sim_clustering fit,
                        sim_square_matrix *excess, sim_error *err)
{
    const sim_cox_family *family = &self->given->cluster.family;
    if (self->trend.count == 0) {
        sim_covariogram_excess(&self->covariogram, exp(*trend->estimate.coefficient), family, fit,
                               excess);
        return true;
    }
    sim_covariogram own = {0};
    const bool ok = sim_covariogram_init(&own, trend->plan, &trend->estimate, err);
    if (ok)
        sim_covariogram_excess(&own, 1, family, fit, excess);
    free(own.mean);
    return ok;
}

static bool finish_cluster(const sim_fitter *self, const sim_draw *draw,
                           const sim_poisson_fit *trend, sim_report *report, sim_error *err)
{
    const sim_fit_values *given = self->given;
    const double *coefficient = trend->estimate.coefficient;
    sim_cluster_fit fit;
    sim_square_matrix excess;
    if (!fit_clustering(self, draw, coefficient, &fit, &report->doubts, err))
        return false;
    const bool clustered = fit.clustering.strength > 0;
    if (clustered && !find_excess(self, trend, fit.clustering, &excess, err))
        return false;
    report_trend(given, trend, clustered ? &excess : NULL, report);
    report_clustering(&given->cluster.family, fit.clustering,
                      (double)draw->input->rows.rows / sim_design_area(&trend->plan->design),
                      report);
    if (clustered)
        simulate_cluster(given, coefficient, fit.clustering, report);
    else
        simulate_poisson(given, coefficient, report);
    cJSON *root = report->members.root;
    sim_report_text(report, root, "method",
                    given->cluster.method == SIM_PALM ? "palm" : "contrast");
    sim_report_number(report, root, "rmin", given->cluster.rmin);
    sim_report_number(report, root, "rmax", fit.rmax);
    return true;
}

static bool fit_cluster(const sim_fitter *self, const sim_draw *draw, sim_report *report,
                        sim_error *err)
{
    const sim_rows points = sim_rows_from(&draw->input->rows, 0);
    sim_poisson_fit trend = {0};
    const bool ok = sim_require_points(points.count, self->trend.count + 3, "", err) &&
                    sim_fit_poisson(&self->plan, points, &trend, &report->doubts, err) &&
                    finish_cluster(self, draw, &trend, report, err);
    sim_poisson_plan_free(&trend.finer);
    return ok;
}

const sim_fit_kind sim_cluster_fitting = {prepare_cluster, fit_cluster, blank_cluster};
