/* The number of points of the Baddeley-Silverman cell process in mu cells: floor(mu) whole ones,
 * and a share of one more. A cell holds 0, 1 or N points, with probabilities 1/N, (N - 2)/(N - 1)
 * and 1/(N (N - 1)).
 *
 * The masses are tabulated. The number of full cells is binomial; given that, so is the number with
 * one point; and so is the number that the last cell keeps. */
#include "random/variates.h"
#include "stat/distribution/distribution.h"

#define MOST_N 1e4
#define MOST_MU 1e6
/* Masses are held times this, so that none that matters is subnormal. */
#define SCALE 0x1p500
#define NEGLIGIBLE (SCALE * 0x1p-1000 * 0x1p-90)

/* The masses of consecutive whole numbers. */
typedef struct {
    size_t first;
    SIM_VECTOR(double) mass;
} table;

typedef struct {
    sim_distribution distribution;
    double most, mu;
    table counts;
    double *tail[2]; /* lower and upper, by the same index */
} cellnumber;

/* Replaces the table with a binomial's, by ratios outwards from its mode. */
static bool binomial(table *out, double trials, double odds, sim_error *err)
{
    size_t k = (size_t)sim_min((trials + 1) * odds / (1 + odds), trials);
    double term = SCALE, total = 0;
    for (; k > 0 && term > NEGLIGIBLE; k--)
        term *= (double)k / ((trials - (double)k + 1) * odds);
    out->first = k;
    out->mass.size = 0;
    for (; (double)k <= trials && (term > NEGLIGIBLE || total < SCALE / 2); k++) {
        if (!SIM_PUSH(out->mass, term, err))
            return false;
        total += term;
        term *= (trials - (double)k) * odds / ((double)k + 1);
    }
    for (size_t i = 0; i < out->mass.size; i++)
        out->mass.at[i] *= SCALE / total;
    return true;
}

/* Adds to `sum` the masses of `part`, with their values raised by `shift`, and weighted
 * by `mass`. */
static bool add(table *sum, const table *part, size_t shift, double mass, sim_error *err)
{
    const size_t first = part->first + shift, end = first + part->mass.size;
    if (!SIM_RESERVE(sum->mass, end, err))
        return false;
    while (sum->mass.size < end)
        sum->mass.at[sum->mass.size++] = 0;
    for (size_t i = 0; i < part->mass.size; i++)
        sum->mass.at[first + i] += mass * part->mass.at[i] * (1 / SCALE);
    return true;
}

static bool whole_cells(const cellnumber *self, table *sum, sim_error *err)
{
    const double n = self->most, cells = floor(self->mu);
    table full = {0}, single = {0};
    bool ok = binomial(&full, cells, 1 / (n * (n - 1) - 1), err);
    for (size_t i = 0; ok && i < full.mass.size; i++) {
        const size_t count = full.first + i;
        ok = binomial(&single, cells - (double)count, n * (n - 2) / (n - 1), err) &&
             add(sum, &single, count * (size_t)n, full.mass.at[i], err);
    }
    free(full.mass.at);
    free(single.mass.at);
    return ok;
}

static bool last_cell(const cellnumber *self, table *sum, sim_error *err)
{
    const double n = self->most, share = self->mu - floor(self->mu);
    const double count[] = {0, 1, n}, chance[] = {1 / n, (n - 2) / (n - 1), 1 / (n * (n - 1))};
    table kept = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < SIM_COUNT(count); i++)
        ok = binomial(&kept, count[i], share / (1 - share), err) &&
             add(sum, &kept, 0, chance[i] * SCALE, err);
    free(kept.mass.at);
    return ok;
}

static bool accumulate(cellnumber *self, sim_error *err)
{
    const size_t size = self->counts.mass.size;
    if (!(self->tail[0] = SIM_NEW(double, size, err)) ||
        !(self->tail[1] = SIM_NEW(double, size, err)))
        return false;
    long double below = 0, above = 0;
    for (size_t i = 0, j = size; j-- > 0; i++) {
        below += self->counts.mass.at[i];
        self->tail[0][i] = (double)(below / SCALE);
        self->tail[1][j] = (double)(above / SCALE);
        above += self->counts.mass.at[j];
    }
    return true;
}

static bool prepare(sim_distribution *distribution, sim_error *err)
{
    cellnumber *self = (cellnumber *)distribution;
    if (self->most > MOST_N || self->mu > MOST_MU)
        return sim_misuse(err, "cellnumber's probabilities need N up to %g and mu up to %g", MOST_N,
                          MOST_MU);
    table whole = {0}, last = {0};
    bool ok = whole_cells(self, &whole, err) && last_cell(self, &last, err);
    for (size_t k = 0; ok && k < whole.mass.size; k++)
        ok = whole.mass.at[k] <= NEGLIGIBLE || add(&self->counts, &last, k, whole.mass.at[k], err);
    free(whole.mass.at);
    free(last.mass.at);
    return ok && accumulate(self, err);
}

static double density(const sim_distribution *distribution, double k, sim_error *err)
{
    (void)err;
    const table *counts = &((const cellnumber *)distribution)->counts;
    return k < (double)counts->mass.size ? counts->mass.at[(size_t)k] / SCALE : 0;
}

static double tail(const sim_distribution *distribution, double k, bool upper, sim_error *err)
{
    (void)err;
    const cellnumber *self = (const cellnumber *)distribution;
    return k < (double)self->counts.mass.size ? self->tail[upper][(size_t)k] : !upper;
}

/* Draws the total count of some cells. Of those that are not empty, a share 1/(N - 1)^2
 * are full. */
static double points_in(sim_rng *rng, double cells, double most)
{
    const double occupied = cells - sim_binomial(rng, cells, 1 / most);
    return occupied + (most - 1) * sim_binomial(rng, occupied, 1 / sim_square(most - 1));
}

static double draw(const sim_distribution *distribution, sim_rng *rng, sim_error *err)
{
    (void)err;
    const cellnumber *self = (const cellnumber *)distribution;
    const double cells = floor(self->mu), whole = points_in(rng, cells, self->most);
    return whole + sim_binomial(rng, points_in(rng, 1, self->most), self->mu - cells);
}

static void destroy(sim_distribution *distribution)
{
    cellnumber *self = (cellnumber *)distribution;
    free(self->counts.mass.at);
    free(self->tail[0]);
    free(self->tail[1]);
}

sim_distribution *sim_cellnumber_distribution(double most, double mu, sim_error *err)
{
    cellnumber *self = SIM_NEW(cellnumber, 1, err);
    if (!self)
        return NULL;
    *self = (cellnumber){.most = most, .mu = mu};
    self->distribution = (sim_distribution){
        .discrete = true,
        .most = most * ceil(mu),
        .typical = mu,
        .density = density,
        .tail = tail,
        .draw = draw,
        .prepare = prepare,
        .destroy = destroy,
    };
    return &self->distribution;
}
