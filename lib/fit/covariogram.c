#include "fit/covariogram.h"

#include "core/fft.h"

/* The raster is padded to twice its side, so that lags do not wrap round. */
enum {
    CELLS = SIM_COVARIOGRAM_CELLS,
    SIDE = 2 * CELLS,
    RINGS = SIM_COVARIOGRAM_RINGS,
    DIRECTIONS = 96,
};

typedef struct {
    fftw_complex at[SIDE][SIDE];
} raster;

typedef struct {
    const sim_poisson_plan *plan;
    double step[2];
    double *intensity; /* at each node */
    raster *spectra;   /* of each statistic, and then one to work in */
    fftw_plan transform;
} correlator;

/* The two-dimensional transform, transposed, of a raster whose rows from `rows` on are 0. */
static void transform(const correlator *self, raster *image, size_t rows)
{
    for (size_t row = 0; row < rows; row++)
        fftw_execute_dft(self->transform, image->at[row], image->at[row]);
    for (size_t row = 0; row < SIDE; row++) {
        for (size_t column = row + 1; column < SIDE; column++) {
            fftw_complex kept;
            memcpy(kept, image->at[row][column], sizeof kept);
            memcpy(image->at[row][column], image->at[column][row], sizeof kept);
            memcpy(image->at[column][row], kept, sizeof kept);
        }
        fftw_execute_dft(self->transform, image->at[row], image->at[row]);
    }
}

static void find_spectrum(const correlator *self, size_t j)
{
    const sim_block *nodes = &self->plan->design.nodes;
    const double *lo = self->plan->window->lo;
    for (size_t i = 0; i < nodes->rows; i++) {
        const size_t column =
                         sim_bin((nodes->column[SIM_NODE_X][i] - lo[0]) / self->step[0], CELLS),
                     row = sim_bin((nodes->column[SIM_NODE_Y][i] - lo[1]) / self->step[1], CELLS);
        self->spectra[j].at[row][column][0] += nodes->column[SIM_NODE_WEIGHT][i] *
                                               self->intensity[i] *
                                               nodes->column[SIM_NODE_STATISTICS + j][i];
    }
    transform(self, &self->spectra[j], CELLS);
}

/* The mean of the correlations at opposite lags, whose spectrum is real. */
static void correlate(const correlator *self, size_t j, size_t k, raster *lags)
{
    const double unit = 1 / (self->step[0] * self->step[1] * SIDE * SIDE);
    for (size_t row = 0; row < SIDE; row++)
        for (size_t column = 0; column < SIDE; column++) {
            const double *a = self->spectra[j].at[row][column],
                         *b = self->spectra[k].at[row][column];
            lags->at[row][column][0] = unit * (a[0] * b[0] + a[1] * b[1]);
            lags->at[row][column][1] = 0;
        }
    transform(self, lags, SIDE);
}

/* For functions that are constant on cells, the correlation is bilinear between whole lags. */
static double at_lag(const raster *lags, double x, double y)
{
    if (fabs(x) >= CELLS || fabs(y) >= CELLS)
        return 0;
    const int64_t column = sim_floor(x), row = sim_floor(y);
    const double across[] = {1 - (x - (double)column), x - (double)column},
                 up[] = {1 - (y - (double)row), y - (double)row};
    double sum = 0;
    for (int k = 0; k < 4; k++)
        sum += across[k % 2] * up[k / 2] *
               lags->at[(row + k / 2 + SIDE) % SIDE][(column + k % 2 + SIDE) % SIDE][0];
    return sum;
}

static double exact_at_origin(const correlator *self, size_t j, size_t k)
{
    const sim_block *nodes = &self->plan->design.nodes;
    double sum = 0;
    for (size_t i = 0; i < nodes->rows; i++)
        sum += nodes->column[SIM_NODE_WEIGHT][i] * sim_square(self->intensity[i]) *
               nodes->column[SIM_NODE_STATISTICS + j][i] *
               nodes->column[SIM_NODE_STATISTICS + k][i];
    return sum;
}

/* The raster loses the variation within its cells. That is known at lag 0, and is put back over
 * half a cell's side. */
static void average_rings(const correlator *self, const raster *lags, double at_origin,
                          const double *r, double *mean)
{
    const double lost = at_origin - lags->at[0][0][0], reach = (self->step[0] + self->step[1]) / 4;
    for (size_t ring = 0; ring < RINGS; ring++)
        mean[ring] = lost * sim_max(1 - (r[ring] + r[ring + 1]) / 2 / reach, 0);
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        const double angle = SIM_PI * (direction + 0.5) / DIRECTIONS;
        const double dx = cos(angle) / self->step[0], dy = sin(angle) / self->step[1];
        for (size_t ring = 0; ring < RINGS; ring++) {
            const double middle = (r[ring] + r[ring + 1]) / 2;
            mean[ring] += at_lag(lags, middle * dx, middle * dy) / DIRECTIONS;
        }
    }
}

static void fill(const correlator *self, sim_covariogram *covariogram)
{
    raster *lags = &self->spectra[covariogram->width];
    double *mean = covariogram->mean;
    for (size_t ring = 0; ring <= RINGS; ring++)
        covariogram->r[ring] =
            CELLS * hypot(self->step[0], self->step[1]) * pow((double)ring / RINGS, 3);
    for (size_t j = 0; j < covariogram->width; j++) {
        find_spectrum(self, j);
        for (size_t k = 0; k <= j; k++, mean += RINGS) {
            correlate(self, j, k, lags);
            average_rings(self, lags, exact_at_origin(self, j, k), covariogram->r, mean);
        }
    }
}

bool sim_covariogram_init(sim_covariogram *covariogram, const sim_poisson_plan *plan,
                          const sim_loglinear *fit, sim_error *err)
{
    const sim_design *design = &plan->design;
    const double *lo = plan->window->lo, *hi = plan->window->hi;
    const size_t width = covariogram->width = design->width;
    correlator self = {plan, {(hi[0] - lo[0]) / CELLS, (hi[1] - lo[1]) / CELLS}};
    const bool ok = (covariogram->mean = SIM_NEW(double, RINGS *width *(width + 1) / 2, err)) &&
                    (self.intensity = SIM_NEW(double, design->nodes.rows, err)) &&
                    (self.spectra = SIM_NEW(raster, width + 1, err)) &&
                    (self.transform = sim_fft_plan_complex(SIDE, err));
    for (size_t i = 0; ok && i < design->nodes.rows; i++)
        self.intensity[i] = sim_loglinear_at(design, fit, i);
    if (ok)
        fill(&self, covariogram);
    sim_fft_free(self.transform);
    free(self.spectra);
    free(self.intensity);
    return ok;
}

void sim_covariogram_excess(const sim_covariogram *covariogram, double factor,
                            const sim_cox_family *family, sim_clustering clustering,
                            sim_square_matrix *excess)
{
    double k_excess[RINGS + 1];
    sim_excess_k(family, clustering, covariogram->r, RINGS + 1, k_excess);
    const double *mean = covariogram->mean;
    for (size_t j = 0; j < covariogram->width; j++)
        for (size_t k = 0; k <= j; k++, mean += RINGS) {
            double sum = 0;
            for (size_t ring = 0; ring < RINGS; ring++)
                sum += mean[ring] * (k_excess[ring + 1] - k_excess[ring]);
            excess->at[j][k] = excess->at[k][j] = factor * factor * sum;
        }
}
