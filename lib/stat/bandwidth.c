/* Rules that choose the kernel's standard deviation from the points. */
#include "core/pool.h"
#include "geom/index/grid.h"
#include "stat/smooth.h"

#include <gsl/gsl_min.h>

/* The search tries the window's diagonal, and each half of the last, down to about a millionth. */
enum { MOST_HALVINGS = 20, MOST_THREADS = 4, MOST_REFINEMENTS = 12 };
#define TOLERANCE 2e-3 /* in the log of sigma */

static double standard_deviation(const double *values, size_t count)
{
    double mean = 0, squares = 0;
    for (size_t i = 0; i < count; i++)
        mean += (values[i] - values[0]) / (double)count;
    for (size_t i = 0; i < count; i++)
        squares += sim_square(values[i] - values[0] - mean);
    return sqrt(squares / (double)(count - 1));
}

double sim_sigma_by_scott(const sim_smoothing *smoothing)
{
    const sim_window *window = smoothing->window;
    const size_t count = smoothing->points.count;
    double product = 1;
    for (size_t axis = 0; axis < 2; axis++) {
        const double own =
            count > 1 ? standard_deviation(sim_rows_column(smoothing->points, axis), count) : 0;
        product *=
            sqrt(own > window->slack ? own : (window->hi[axis] - window->lo[axis]) / sqrt(12));
    }
    return product * pow(sim_max((double)count, 1), -1.0 / 6);
}

typedef struct {
    sim_loop loop;
    const sim_smoothing *smoothing;
    double log_top;
    double loss[MOST_HALVINGS + 1]; /* after each number of halvings */
    sim_error *err;                 /* for the minimiser's calls */
    bool failed;
} search;

/* Minus the log likelihood, but for a constant. */
static bool find_loss(const search *self, double log_sigma, double *loss, sim_error *err)
{
    sim_smoothing trial = *self->smoothing;
    trial.sigma = exp(log_sigma);
    double *logs = SIM_NEW(double, trial.points.count, err);
    const bool ok = logs && sim_smooth_at_points(&trial, logs, err);
    *loss = 0;
    for (size_t i = 0; ok && i < trial.points.count; i++)
        *loss -= trial.weight[i] > 0 ? trial.weight[i] * logs[i] : 0;
    free(logs);
    return ok && (isfinite(*loss) || sim_fail(err, "the likelihood overflows; scale the weights"));
}

static double halved(const search *self, size_t times)
{
    return self->log_top - (double)times * M_LN2;
}

static bool try_halving(sim_loop *loop, size_t index, size_t thread, sim_error *err)
{
    (void)thread;
    search *self = (search *)loop;
    return find_loss(self, halved(self, index), &self->loss[index], err);
}

/* GSL aborts on a value that is not finite, so a failure gives 0. */
static double loss_at(double log_sigma, void *state)
{
    search *self = state;
    double loss = 0;
    self->failed = self->failed || !find_loss(self, log_sigma, &loss, self->err);
    return self->failed ? 0 : loss;
}

/* Brent's method, from a halving that is better than both its neighbours. */
static bool refine(search *self, size_t best, double *log_sigma, sim_error *err)
{
    gsl_function function = {loss_at, self};
    gsl_min_fminimizer *minimiser = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    self->err = err;
    gsl_min_fminimizer_set_with_values(minimiser, &function, *log_sigma, self->loss[best],
                                       halved(self, best + 1), self->loss[best + 1],
                                       halved(self, best - 1), self->loss[best - 1]);
    for (int i = 0, settled = 0; i < MOST_REFINEMENTS && settled < 2 && !self->failed; i++) {
        gsl_min_fminimizer_iterate(minimiser);
        const double move = fabs(minimiser->x_minimum - *log_sigma);
        const double gap = sim_min(minimiser->x_upper - minimiser->x_minimum,
                                   minimiser->x_minimum - minimiser->x_lower);
        settled = move < TOLERANCE && gap < TOLERANCE ? settled + 1 : 0;
        *log_sigma = minimiser->x_minimum;
    }
    gsl_min_fminimizer_free(minimiser);
    return !self->failed;
}

/* Away from the boundary, at a maximum 2 sigma^2 is a weighted mean of squared distances to other
 * points. So it is at least the mean squared distance to the nearest one. */
static bool least_sigma(const sim_smoothing *smoothing, double *least, sim_error *err)
{
    sim_grid grid = {0};
    const size_t count = smoothing->points.count;
    double squares = 0, total = 0;
    const bool ok =
        sim_grid_init(&grid, sim_window_domain(smoothing->window), 0, (double)count, false, err) &&
        sim_grid_load(&grid, smoothing->points, err);
    for (size_t slot = 0; ok && slot < count; slot++) {
        const uint32_t id = grid.ids.at[slot];
        squares += smoothing->weight[id] * sim_grid_nearest(&grid, sim_grid_point(&grid, slot), id);
        total += smoothing->weight[id];
    }
    *least = sqrt(squares / total / 2);
    sim_grid_free(&grid);
    return ok;
}

bool sim_sigma_by_likelihood(sim_smoothing *smoothing, size_t threads, sim_error *err)
{
    const sim_window *window = smoothing->window;
    const double top = hypot(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    size_t weighty = 0, best = 0;
    for (size_t i = 0; i < smoothing->points.count; i++)
        weighty += smoothing->weight[i] > 0;
    if (weighty < 2) {
        sim_warn(err, "the likelihood needs two points, so sigma is by Scott's rule");
        smoothing->sigma = sim_sigma_by_scott(smoothing);
        return true;
    }
    double least;
    if (!least_sigma(smoothing, &least, err))
        return false;
    const size_t last = (size_t)sim_clamp(ceil(log2(top / least)) + 1, 2, MOST_HALVINGS);
    search self = {{try_halving}, smoothing, log(top)};
    if (!sim_loop_run(&self.loop, last + 1, sim_min_size(threads, MOST_THREADS), err))
        return false;
    for (size_t i = 1; i <= last; i++)
        best = self.loss[i] < self.loss[best] ? i : best;
    double log_sigma = halved(&self, best);
    if (best == 0)
        sim_note(err,
                 "the likelihood favours a constant intensity; sigma is the window's diagonal");
    else if (best == last)
        sim_warn(err,
                 "the likelihood still rises at the least sigma that was tried, as when points "
                 "coincide; give `sigma` a number");
    else if (self.loss[best] < self.loss[best + 1] && !refine(&self, best, &log_sigma, err))
        return false;
    smoothing->sigma = exp(log_sigma);
    return true;
}
