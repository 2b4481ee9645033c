#include "fit/loglinear.h"

#include <gsl/gsl_linalg.h>

enum { STRIP = 256, MOST_STEPS = 200, MOST_HALVINGS = 60 };

/* A statistic is collinear if less than these shares of its spread, or of its size, are its own. */
#define LEAST_OF_SPREAD 1e-9
#define LEAST_OF_SIZE 1e-14

static double *statistic(const sim_block *nodes, size_t j)
{
    return nodes->column[SIM_NODE_STATISTICS + j];
}

static double mean_product(const sim_block *nodes, size_t j, size_t k, double total)
{
    const double *weight = nodes->column[SIM_NODE_WEIGHT];
    const double *a = statistic(nodes, j), *b = statistic(nodes, k);
    double sum = 0;
    for (size_t i = 0; i < nodes->rows; i++)
        sum += weight[i] * a[i] * b[i];
    return sum / total;
}

double sim_design_area(const sim_design *design)
{
    return mean_product(&design->nodes, 0, 0, 1);
}

/* Takes from statistic j its projections on those before. A second pass removes round-off. */
static void project_out(sim_design *design, size_t j, double total)
{
    const sim_block *nodes = &design->nodes;
    double *own = statistic(nodes, j);
    for (size_t k = 0; k < 2 * j; k++) {
        const double share = mean_product(nodes, j, k % j, total), *other = statistic(nodes, k % j);
        for (size_t i = 0; i < nodes->rows; i++)
            own[i] -= share * other[i];
        design->r.at[k % j][j] += share;
    }
}

/* Gram and Schmidt's method, in place. GSL's QR would need a second copy of the nodes. */
bool sim_design_standardise(sim_design *design, sim_error *err)
{
    const sim_block *nodes = &design->nodes;
    const double total = sim_design_area(design);
    design->r = (sim_square_matrix){{{1}}};
    for (size_t j = 1; j < design->width; j++) {
        project_out(design, j, total);
        const double own = design->r.at[j][j] = sqrt(mean_product(nodes, j, j, total));
        double spread = own;
        for (size_t k = 1; k < j; k++)
            spread = hypot(spread, design->r.at[k][j]);
        const double noise = LEAST_OF_SIZE * fabs(design->r.at[0][j]);
        if (!isfinite(spread))
            return sim_fail(err, "the term \"%.80s\" is too large", design->names[j]);
        if (own <= sim_max(LEAST_OF_SPREAD * spread, noise))
            return sim_fail(err, "the term \"%.80s\" is %s", design->names[j],
                            spread <= noise
                                ? "constant in the window, and so collinear with the intercept"
                                : "collinear with those before it");
        for (size_t i = 0; i < nodes->rows; i++)
            statistic(nodes, j)[i] /= own;
    }
    return true;
}

void sim_to_standard(const sim_design *design, double *z)
{
    for (size_t j = 0; j < design->width; j++) {
        for (size_t k = 0; k < j; k++)
            z[j] -= z[k] * design->r.at[k][j];
        z[j] /= design->r.at[j][j];
    }
}

/* Turns coefficients of q into those of z, in place. */
static void from_standard(const sim_design *design, double *beta)
{
    const size_t width = design->width;
    for (size_t j = width; j-- > 0;) {
        for (size_t k = j + 1; k < width; k++)
            beta[j] -= design->r.at[j][k] * beta[k];
        beta[j] /= design->r.at[j][j];
    }
}

static double linear(const sim_design *design, const double *theta, size_t node)
{
    double sum = 0;
    for (size_t j = 0; j < design->width; j++)
        sum += theta[j] * statistic(&design->nodes, j)[node];
    return sum;
}

double sim_loglinear_at(const sim_design *design, const sim_loglinear *fit, size_t node)
{
    return exp(linear(design, fit->standard, node));
}

typedef struct {
    const sim_design *design;
    size_t width;
    double sums[SIM_MAX_COEFFICIENTS]; /* of q over the data */
    double value, score[SIM_MAX_COEFFICIENTS];
    sim_square_matrix information;
} newton;

static void integrate_strip(newton *self, const double *theta, size_t first, size_t count)
{
    const sim_block *nodes = &self->design->nodes;
    double mass[STRIP];
    for (size_t i = 0; i < count; i++)
        mass[i] =
            nodes->column[SIM_NODE_WEIGHT][first + i] * exp(linear(self->design, theta, first + i));
    for (size_t j = 0; j < self->width; j++)
        for (size_t k = 0; k <= j; k++) {
            const double *a = statistic(nodes, j) + first, *b = statistic(nodes, k) + first;
            double sum = 0;
            for (size_t i = 0; i < count; i++)
                sum += mass[i] * a[i] * b[i];
            self->information.at[j][k] += sum;
        }
}

/* As the first statistic is 1, the information's first column is the integral of q lambda. */
static void evaluate(newton *self, const double *theta)
{
    const size_t rows = self->design->nodes.rows;
    for (size_t j = 0; j < self->width; j++)
        memset(self->information.at[j], 0, self->width * sizeof(double));
    for (size_t first = 0; first < rows; first += STRIP)
        integrate_strip(self, theta, first, sim_min_size(STRIP, rows - first));
    self->value = -self->information.at[0][0];
    for (size_t j = 0; j < self->width; j++) {
        self->value += theta[j] * self->sums[j];
        self->score[j] = self->sums[j] - self->information.at[j][0];
    }
}

static gsl_matrix_view view_of(sim_square_matrix *matrix, size_t width)
{
    return gsl_matrix_view_array_with_tda(matrix->at[0], width, width, SIM_MAX_COEFFICIENTS);
}

/* Uses up the information. False if that is singular, which the pivoted form survives. */
static bool find_step(newton *self, double *step, sim_square_matrix *inverse)
{
    size_t order[SIM_MAX_COEFFICIENTS];
    gsl_permutation pivots = {self->width, order};
    gsl_matrix_view factor = view_of(&self->information, self->width),
                    out = view_of(inverse, self->width);
    gsl_linalg_pcholesky_decomp(&factor.matrix, &pivots);
    for (size_t j = 0; j < self->width; j++)
        if (!(self->information.at[j][j] > 1e-14 * self->information.at[0][0]))
            return false;
    gsl_vector_view solution = gsl_vector_view_array(step, self->width);
    memcpy(step, self->score, self->width * sizeof *step);
    gsl_linalg_pcholesky_svx(&factor.matrix, &pivots, &solution.vector);
    gsl_linalg_pcholesky_invert(&factor.matrix, &pivots, &out.matrix);
    return true;
}

/* Moves along the step, or as large a half, quarter and so on of it as does not lose ground. */
static bool climb(newton *self, const double *step, sim_loglinear *fit)
{
    double trial[SIM_MAX_COEFFICIENTS];
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
        for (size_t j = 0; j < self->width; j++)
            trial[j] = fit->standard[j] + ldexp(step[j], -halvings);
        evaluate(self, trial);
        if (self->value >=
            fit->log_likelihood - 1e-10 * (fabs(fit->log_likelihood) + *self->sums)) {
            memcpy(fit->standard, trial, self->width * sizeof *trial);
            fit->log_likelihood = self->value;
            return true;
        }
    }
    return false;
}

/* Where the maximum is at infinity, the gain dies away but the steps do not. */
static bool maximise(newton *self, sim_loglinear *fit, double *step)
{
    for (int steps = 0, idle = 0; steps < MOST_STEPS && idle < 4; steps++) {
        if (!find_step(self, step, &fit->inverse_information))
            return false;
        double gain = 0, length = 0;
        for (size_t j = 0; j < self->width; j++) {
            gain += step[j] * self->score[j];
            length += fabs(step[j]) / (1 + fabs(fit->standard[j]));
        }
        if (length < 1e-8)
            return true;
        idle += gain < 1e-6;
        if (!climb(self, step, fit))
            return false;
    }
    return false;
}

static void sum_data(newton *self, const sim_block *data)
{
    for (size_t i = 0; i < data->rows; i++) {
        double z[SIM_MAX_COEFFICIENTS];
        for (size_t j = 0; j < self->width; j++)
            z[j] = statistic(data, j)[i];
        sim_to_standard(self->design, z);
        for (size_t j = 0; j < self->width; j++)
            self->sums[j] += z[j];
    }
}

void sim_loglinear_fit(const sim_design *design, const sim_block *data, sim_loglinear *fit)
{
    newton self = {design, design->width};
    double step[SIM_MAX_COEFFICIENTS] = {0};
    sum_data(&self, data);
    *fit = (sim_loglinear){.standard = {log((double)data->rows / sim_design_area(design))}};
    evaluate(&self, fit->standard);
    fit->log_likelihood = self.value;
    fit->converged = maximise(&self, fit, step);
    memcpy(fit->coefficient, fit->standard, sizeof fit->standard);
    from_standard(design, fit->coefficient);
    from_standard(design, step);
    fit->runaway = self.width > 1;
    for (size_t j = 2; j < self.width; j++)
        if (fabs(step[j]) * design->r.at[j][j] >
            fabs(step[fit->runaway]) * design->r.at[fit->runaway][fit->runaway])
            fit->runaway = j;
}

/* The sum of coefficients of z is a.theta, where a is the standard form of their indicator. */
double sim_loglinear_error(const sim_design *design, const sim_loglinear *fit,
                           const sim_square_matrix *excess, size_t j, bool with_intercept)
{
    double a[SIM_MAX_COEFFICIENTS] = {with_intercept}, b[SIM_MAX_COEFFICIENTS] = {0}, variance = 0;
    a[j] = 1;
    sim_to_standard(design, a);
    for (size_t k = 0; k < design->width; k++)
        for (size_t l = 0; l < design->width; l++)
            b[k] += fit->inverse_information.at[k][l] * a[l];
    for (size_t k = 0; k < design->width; k++) {
        variance += a[k] * b[k];
        for (size_t l = 0; excess && l < design->width; l++)
            variance += b[k] * excess->at[k][l] * b[l];
    }
    return fit->converged ? sqrt(variance) : NAN;
}

void sim_loglinear_doubt(const sim_design *design, const sim_loglinear *fit, sim_buffer *doubts)
{
    if (!fit->converged)
        sim_buffer_printf(sim_next_doubt(doubts),
                          "it did not converge, as the coefficient of \"%.80s\" grows without "
                          "limit; the points may all lie where that term is at an extreme",
                          design->names[fit->runaway]);
}
