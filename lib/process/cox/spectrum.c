/* Choosing a torus on which the covariance has no negative eigenvalues.
 *
 * A covariance that dies out within the grid needs only that much padding. One with a long range
 * needs a larger torus, as wrapping round puts a kink in it. But only the distances within the grid
 * matter, so beyond those it may be levelled off instead, which is the cut-off embedding of
 * Gneiting et al. (2006). Both are tried at each size. */
#include "process/cox/gaussian.h"

/* What may be neglected, as shares of the variance. */
#define NEGLIGIBLE_CORRELATION 1e-6
#define NEGLIGIBLE_DEFICIT 1e-5
#define NEGLIGIBLE_EIGENVALUE 1e-9

#define MOST_CELLS 0x1p30
#define GROWTH 1.25

typedef struct {
    size_t torus[2];
    bool levelled;
    double deficit; /* the negative eigenvalues' share of the variance */
} embedding;

static size_t least_side(const sim_gaussian *field, int axis)
{
    const size_t lags = field->size[axis] - 1;
    size_t padding = 1;
    while (padding < lags &&
           sim_correlation(&field->covariance, (double)padding * field->step[axis]) >
               NEGLIGIBLE_CORRELATION)
        padding += 1 + padding / 64;
    return sim_fft_size(lags + sim_min_size(padding, lags));
}

static double cells(const size_t *torus)
{
    return (double)torus[0] * (double)torus[1];
}

bool sim_gaussian_init(sim_gaussian *field, const sim_covariance *covariance,
                       const sim_window *window, const size_t size[static 2], sim_error *err)
{
    *field = (sim_gaussian){.covariance = *covariance};
    for (int axis = 0; axis < 2; axis++) {
        field->size[axis] = size[axis];
        field->lo[axis] = window->lo[axis];
        field->hi[axis] = window->hi[axis];
        field->step[axis] = (window->hi[axis] - window->lo[axis]) / (double)size[axis];
        field->torus[axis] = least_side(field, axis);
    }
    return cells(field->torus) <= MOST_CELLS ||
           sim_fail(err, "a field of %zu x %zu would take about %.0f GB; give a smaller `dim`",
                    size[0], size[1], cells(field->torus) * 8e-9);
}

void sim_gaussian_free(sim_gaussian *field)
{
    free(field->amplitude);
    sim_fft_free(field->along_x);
    sim_fft_free(field->along_y);
}

static double diameter(const sim_gaussian *field)
{
    return hypot((double)(field->size[0] - 1) * field->step[0],
                 (double)(field->size[1] - 1) * field->step[1]);
}

static double shorter_side(const sim_gaussian *field, const size_t *torus)
{
    return sim_min((double)torus[0] * field->step[0], (double)torus[1] * field->step[1]);
}

/* The distance at which the cut-off embedding takes the correlation. It is r as far as `from`, and
 * slows smoothly to a halt at `to`. */
static double level_off(double r, double from, double to)
{
    if (r <= from)
        return r;
    const double t = sim_min((r - from) / (to - from), 1);
    return from + (to - from) * (t - t * t * t + t * t * t * t / 2);
}

static void fill_correlations(const sim_gaussian *field, const embedding *trial, double *quarter)
{
    const double from = trial->levelled ? diameter(field) : INFINITY;
    const double to = shorter_side(field, trial->torus) / 2;
    for (size_t i = 0; i <= trial->torus[0] / 2; i++)
        for (size_t j = 0; j <= trial->torus[1] / 2; j++) {
            const double r = sqrt(sim_square((double)i * field->step[0]) +
                                  sim_square((double)j * field->step[1]));
            *quarter++ = sim_correlation(&field->covariance, level_off(r, from, to));
        }
}

/* Leaves an embedding's eigenvalues in field->amplitude, and sets its deficit. */
static bool find_eigenvalues(sim_gaussian *field, embedding *trial, sim_error *err)
{
    const size_t half[] = {trial->torus[0] / 2, trial->torus[1] / 2};
    sim_progress(err, "embedding the covariance in %zu x %zu cells", trial->torus[0],
                 trial->torus[1]);
    free(field->amplitude);
    double *value = field->amplitude = SIM_NEW(double, (half[0] + 1) * (half[1] + 1), err);
    if (!value)
        return false;
    fill_correlations(field, trial, value);
    if (!sim_fft_even(value, half[0] + 1, half[1] + 1, err))
        return false;
    double sum = 0;
    for (size_t i = 0; i <= half[0]; i++)
        for (size_t j = 0; j <= half[1]; j++, value++)
            if (*value < 0)
                sum -= *value * (i > 0 && i < half[0] ? 2 : 1) * (j > 0 && j < half[1] ? 2 : 1);
    trial->deficit = sum / cells(trial->torus);
    return true;
}

/* Moves on to the next embedding to try, or is false if that is over the limit. The shorter side
 * grows first. */
static bool next_embedding(const sim_gaussian *field, embedding *trial, double most_cells)
{
    const double side = shorter_side(field, trial->torus);
    trial->levelled = !trial->levelled && side > 2.2 * diameter(field);
    for (int axis = 0; !trial->levelled && axis < 2; axis++) {
        const double wanted = sim_min(GROWTH * side / field->step[axis], MOST_CELLS);
        if (wanted > (double)trial->torus[axis])
            trial->torus[axis] = sim_fft_size((size_t)ceil(wanted));
    }
    return cells(trial->torus) <= most_cells;
}

static bool find_embedding(sim_gaussian *field, embedding *best, sim_error *err)
{
    const double most_cells = sim_clamp(8 * cells(field->torus), 0x1p23, 0x1p28);
    embedding trial = {.torus = {field->torus[0], field->torus[1]}};
    *best = (embedding){.deficit = INFINITY};
    bool holds_best;
    do {
        if (!find_eigenvalues(field, &trial, err))
            return false;
        if ((holds_best = !(trial.deficit >= best->deficit)))
            *best = trial;
    } while (best->deficit > NEGLIGIBLE_DEFICIT && next_embedding(field, &trial, most_cells));
    return holds_best || find_eigenvalues(field, best, err);
}

/* Dropping the negative eigenvalues adds the deficit to the variance, so the rest are scaled down.
 */
bool sim_gaussian_prepare(sim_gaussian *field, sim_error *err)
{
    embedding best;
    if (!find_embedding(field, &best, err))
        return false;
    if (best.deficit > NEGLIGIBLE_DEFICIT)
        sim_warn(
            err,
            "the covariance has too long a range to be met exactly, and is off by up to %.2g%% "
            "of the variance",
            200 * best.deficit);
    memcpy(field->torus, best.torus, sizeof best.torus);
    const double unit = field->covariance.variance / (1 + best.deficit) / cells(best.torus);
    double *value = field->amplitude;
    for (size_t k = 0; k < (best.torus[0] / 2 + 1) * (best.torus[1] / 2 + 1); k++)
        value[k] = value[k] > NEGLIGIBLE_EIGENVALUE ? sqrt(value[k] * unit) : 0;
    return (field->along_x = sim_fft_plan_to_real(best.torus[0], err)) &&
           (field->along_y = sim_fft_plan_complex(best.torus[1], err));
}
