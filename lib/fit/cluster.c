#include "fit/cluster.h"

#include "fit/loglinear.h"
#include "stat/summary.h"

#include <gsl/gsl_multimin.h>

enum { MOST_STEPS = 1000, STARTING_SCALES = 9 };

/* The search is over the logs of two numbers, within these limits: the strength, as g(0) - 1 for a
 * Matern cluster process or as the variance; and the scale, as a share of rmax. */
static const double least[] = {1e-6, 1e-3}, most[] = {1e9, 10};
#define MOST_VARIANCE 50.0

/* A curve's columns, and then the working ones. */
enum { TARGET = SIM_CURVE_COLUMNS, EXPOSURE, EXCESS, COLUMNS };

typedef struct {
    const sim_cluster_options *options;
    size_t first, count; /* the distances from `first` on are at least rmin */
    const double *r, *k_hat;
    double *target; /* the power of K's estimate, or the number of ordered pairs in each ring */
    double *exposure, *excess;
} criterion;

static double power(double value, double q)
{
    return q == 0.25 ? sqrt(sqrt(value)) : pow(value, q);
}

static double poisson_k(double r)
{
    return SIM_PI * r * r;
}

static double contrast(const criterion *self)
{
    double sum = 0;
    for (size_t k = self->first; k < self->count; k++)
        sum += sim_square(self->target[k] -
                          power(poisson_k(self->r[k]) + self->excess[k], self->options->q));
    return sum;
}

/* Minus Palm's log likelihood, beyond that of a Poisson process, with g averaged on each ring. */
static double palm_loss(const criterion *self)
{
    double sum = 0;
    for (size_t k = self->first + 1; k < self->count; k++) {
        const double more = self->excess[k] - self->excess[k - 1];
        const double area = poisson_k(self->r[k]) - poisson_k(self->r[k - 1]);
        sum += self->exposure[k] * more - self->target[k] * log1p(more / area);
    }
    return sum;
}

/* GSL's minimiser aborts at a value that is not finite. */
static double loss(const criterion *self, sim_clustering clustering)
{
    sim_excess_k(&self->options->family, clustering, self->r, self->count, self->excess);
    return sim_min(self->options->method == SIM_PALM ? palm_loss(self) : contrast(self), 1e300);
}

static double upper_limit(const criterion *self, size_t axis)
{
    return axis == 0 && self->options->family.gaussian ? MOST_VARIANCE : most[axis];
}

static sim_clustering clustering_at(const criterion *self, const double *x)
{
    const double strength = sim_clamp(exp(x[0]), least[0], upper_limit(self, 0));
    const double scale = self->r[self->count - 1] * sim_clamp(exp(x[1]), least[1], most[1]);
    return (sim_clustering){strength * (self->options->family.gaussian ? 1 : poisson_k(scale)),
                            scale};
}

static double loss_at(const gsl_vector *x, void *self)
{
    return loss(self, clustering_at(self, x->data));
}

/* The strength that matches K's estimate at a scale, by least squares on the linearised contrast
 * with q = 1/4. A variance v acts roughly as exp(v) - 1 times a small one does. */
static double guess_strength(const criterion *self, double log_scale)
{
    const double small = 1e-3;
    sim_excess_k(&self->options->family, clustering_at(self, (double[]){log(small), log_scale}),
                 self->r, self->count, self->excess);
    double product = 0, square = 0;
    for (size_t k = self->first + 1; k < self->count; k++) {
        const double size = sim_max(self->k_hat[k], poisson_k(self->r[k]));
        const double weighted = self->excess[k] / (size * sqrt(size));
        product += weighted * (self->k_hat[k] - poisson_k(self->r[k]));
        square += weighted * self->excess[k];
    }
    const double strength = sim_clamp(small * product / square, small, most[0]);
    return self->options->family.gaussian ? log1p(strength) : strength;
}

/* The criterion may have several minima, so the search starts from the best of many scales. */
static void choose_start(const criterion *self, double *start)
{
    double best = INFINITY;
    for (int i = 0; i < STARTING_SCALES; i++) {
        const double log_scale = -i * log(2);
        const double x[] = {log(guess_strength(self, log_scale)), log_scale};
        const double value = loss(self, clustering_at(self, x));
        if (value < best)
            memcpy(start, x, sizeof x);
        best = sim_min(value, best);
    }
}

/* Nelder and Mead's method, from x to the minimum. */
static bool minimise(criterion *self, double *x, bool *converged, sim_error *err)
{
    gsl_multimin_fminimizer *simplex =
        gsl_multimin_fminimizer_alloc(gsl_multimin_fminimizer_nmsimplex2, 2);
    if (!simplex)
        return sim_out_of_memory(err);
    gsl_multimin_function function = {loss_at, 2, self};
    double sides[] = {0.3, 0.3};
    const gsl_vector_view start = gsl_vector_view_array(x, 2),
                          steps = gsl_vector_view_array(sides, 2);
    gsl_multimin_fminimizer_set(simplex, &function, &start.vector, &steps.vector);
    *converged = false;
    for (int i = 0; i < MOST_STEPS && !*converged && !gsl_multimin_fminimizer_iterate(simplex); i++)
        *converged = gsl_multimin_fminimizer_size(simplex) < 1e-5;
    memcpy(x, simplex->x->data, 2 * sizeof *x);
    gsl_multimin_fminimizer_free(simplex);
    return true;
}

static const char *find_fault(const criterion *self, const double *x, bool converged)
{
    const double near = 1.02;
    if (exp(x[1]) * near > most[1])
        return "the scale is on its upper limit, 10 times rmax; the pattern may have a trend";
    if (exp(x[1]) < least[1] * near)
        return "the scale is on its lower limit, rmax / 1000; points may coincide, or rmax be too "
               "large";
    if (exp(x[0]) * near > upper_limit(self, 0))
        return "the clustering's strength is on its upper limit";
    return converged ? NULL : "the search for the clustering did not converge";
}

static bool search(criterion *self, sim_cluster_fit *fit, sim_buffer *doubts, sim_error *err)
{
    double x[2] = {0, 0};
    bool converged;
    choose_start(self, x);
    if (!minimise(self, x, &converged, err))
        return false;
    fit->clustering = clustering_at(self, x);
    const double poisson = loss(self, (sim_clustering){0, fit->rmax});
    const double negligible = self->options->method == SIM_PALM ? 1e-3 : 1e-4 * poisson;
    const char *fault = find_fault(self, x, converged);
    if (!(loss(self, fit->clustering) < poisson - negligible)) {
        fit->clustering = (sim_clustering){0, NAN};
        fault = "the pattern is not clustered, so the best fit is the Poisson limit";
    }
    if (fault)
        sim_buffer_put(sim_next_doubt(doubts), fault);
    return true;
}

static bool estimate_k(sim_summary_options options, const sim_record *pattern, size_t threads,
                       sim_block *curve, sim_error *err)
{
    sim_summary *summary = sim_summary_new(&options, pattern->window, err);
    const bool ok = summary && sim_summary_curve(summary, pattern, threads, curve, err);
    sim_summary_free(summary);
    return ok;
}

/* Uncorrected, K's estimate is the number of ordered pairs, times the area over n (n - 1). */
static bool count_pairs(criterion *self, const sim_record *pattern, const sim_field *lambda,
                        size_t threads, sim_error *err)
{
    const sim_summary_options options = {SIM_K, SIM_UNCORRECTED, .rmax = self->r[self->count - 1]};
    const double n = (double)pattern->rows.rows;
    sim_block curve = {0};
    const bool ok = estimate_k(options, pattern, threads, &curve, err);
    for (size_t k = 1; ok && k < self->count; k++) {
        const double *value = curve.column[SIM_CURVE_VALUE];
        self->target[k] =
            (value[k] - (k > 1 ? value[k - 1] : 0)) * n * (n - 1) / pattern->window->area;
    }
    sim_block_free(&curve);
    sim_palm_exposure(pattern, lambda, self->r, self->count, self->exposure);
    return ok;
}

/* The criterion borrows the table, and stops short of any distances where K has no estimate. */
static bool start_criterion(criterion *self, const sim_block *table, sim_error *err)
{
    *self = (criterion){self->options,
                        .r = table->column[SIM_CURVE_R],
                        .k_hat = table->column[SIM_CURVE_VALUE],
                        .target = table->column[TARGET],
                        .exposure = table->column[EXPOSURE],
                        .excess = table->column[EXCESS]};
    for (; self->count < table->rows && isfinite(self->k_hat[self->count]); self->count++) {
        self->first += self->r[self->count] < self->options->rmin;
        self->target[self->count] = power(self->k_hat[self->count], self->options->q);
    }
    return self->first + 2 < self->count ||
           sim_fail(err, "K has no estimate between `rmin`, %g, and `rmax`, %g",
                    self->options->rmin, self->r[table->rows - 1]);
}

bool sim_fit_cluster(const sim_cluster_options *options, const sim_record *pattern,
                     const sim_field *lambda, size_t threads, sim_cluster_fit *fit,
                     sim_buffer *doubts, sim_error *err)
{
    const sim_summary_options k = {SIM_K, SIM_ISOTROPIC, .rmax = options->rmax, .lambda = lambda};
    criterion self = {options};
    sim_block curve = {0}, table = {0};
    bool ok = estimate_k(k, pattern, threads, &curve, err) &&
              sim_block_reset(&table, COLUMNS, err) &&
              sim_block_append(&table, sim_rows_from(&curve, 0), err) &&
              start_criterion(&self, &table, err) &&
              (options->method != SIM_PALM || count_pairs(&self, pattern, lambda, threads, err));
    fit->rmax = ok ? self.r[self.count - 1] : NAN;
    ok = ok && search(&self, fit, doubts, err);
    sim_block_free(&curve);
    sim_block_free(&table);
    return ok;
}
