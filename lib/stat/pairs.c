/* K and the pair correlation: weighted counts of the close pairs. */
#include "core/cpu.h"
#include "stat/batch.h"
#include "stat/estimate.h"
#include "stat/steps.h"
#include "stat/tally.h"

/* Smaller cells fit a disc better, but make more and shorter runs of points. */
enum { CELLS_PER_REACH = 3 };

/* The sums for one step. K needs the weight of the pairs up to it, and with the border correction
 * the number of points that count. Epanechnikov's kernel is a quadratic, so pcf needs the weight
 * times the distance and its square. */
enum { WEIGHT, MOMENT_1, MOMENT_2, POINTS, SUMS };

typedef struct {
    sim_tally tally;
    const sim_estimate *estimate;
    sim_steps steps;
    sim_grid from, to; /* `from` only puts its points in a good order, and is empty if it is `to` */
    bool rectangular;  /* the quick form of Ripley's weights applies */
    bool mutual;       /* each pair is found once, and weighed from both ends */
    double *sums;      /* SUMS arrays: each has a place for every step, and one for the rest */
} pairs;

static double *sums_of(const pairs *self, double *sums, size_t kind)
{
    return sums + kind * (self->steps.count + 1);
}

/* Sets the edge-correction weight of each pair in the batch. */
static bool weigh(const pairs *self, sim_batch *batch, sim_circle_workspace *room, sim_error *err)
{
    const sim_summary *summary = self->estimate->summary;
    const double ends = self->mutual ? 2 : 1;
    if (self->rectangular)
        sim_batch_weigh_in_rectangle(batch, summary->window, self->mutual);
    else if (summary->options.correction == SIM_ISOTROPIC)
        return sim_boundary_weigh(&summary->boundary, batch->centre, batch->distance, batch->count,
                                  batch->weight, room, err);
    else if (summary->options.correction == SIM_TRANSLATE) {
        if (!sim_overlap_weigh(&summary->overlap, batch, err))
            return false;
        for (size_t i = 0; i < batch->count; i++)
            batch->weight[i] *= ends;
    } else
        for (size_t i = 0; i < batch->count; i++)
            batch->weight[i] = ends;
    return true;
}

/* What a point counts for: 1 over the intensity there, if that is given. */
static double mass_at(const pairs *self, const sim_grid *grid, size_t slot)
{
    const sim_estimate *estimate = self->estimate;
    if (!estimate->summary->options.lambda)
        return 1;
    return sim_rows_column(grid == &self->to ? estimate->to : estimate->from,
                           2)[grid->ids.at[slot]];
}

static void add_weights(const sim_batch *batch, double *restrict sums)
{
    for (size_t i = 0; i < batch->count; i++)
        sums[batch->bins.at[i]] += batch->weight[i];
}

static void add_moments(const pairs *self, const sim_batch *batch, double *sums)
{
    for (size_t i = 0; i < batch->count; i++) {
        const double d = batch->distance[i], weight = batch->weight[i];
        double *bin = sums + batch->bins.at[i];
        *sums_of(self, bin, WEIGHT) += weight;
        *sums_of(self, bin, MOMENT_1) += weight * d;
        *sums_of(self, bin, MOMENT_2) += weight * d * d;
    }
}

/* The border correction: a point and its pairs count only at the steps that are less than its
 * distance to the boundary. */
static void add_border_counts(const pairs *self, const sim_batch *batch, double clearance,
                              double mass, double *sums)
{
    const size_t end = sim_steps_below(&self->steps, clearance);
    double total = 0;
    for (size_t i = 0; i < batch->count; i++) {
        sums[sim_min_size((size_t)batch->bins.at[i], end)] += batch->weight[i];
        total += batch->weight[i];
    }
    sums[end] -= total;
    sums_of(self, sums, POINTS)[0] += mass;
    sums_of(self, sums, POINTS)[end] -= mass;
}

/* The slot in the grid `to` of the point at a slot of `from`, or SIM_NO_ID if it is not there. Of
 * coincident points, any one will do. */
static uint32_t own_slot(const pairs *self, size_t slot, const double *point)
{
    if (self->estimate->sets != SIM_SETS_NESTED)
        return self->estimate->sets == SIM_SETS_SAME ? (uint32_t)slot : SIM_NO_ID;
    for (sim_near near = sim_grid_near(&self->to, point, 0); sim_near_next_cells(&near);)
        for (; near.slot < near.end; near.slot++) {
            const double *other = sim_grid_point(&self->to, near.slot);
            if (other[0] == point[0] && other[1] == point[1] &&
                mass_at(self, &self->to, near.slot) == mass_at(self, &self->from, slot))
                return near.slot;
        }
    return SIM_NO_ID;
}

static bool add_point(const pairs *self, size_t slot, sim_batch *batch, sim_circle_workspace *room,
                      double *sums, sim_error *err)
{
    const sim_summary *summary = self->estimate->summary;
    const bool border = summary->options.correction == SIM_BORDER;
    const sim_grid *from = self->estimate->sets == SIM_SETS_SAME ? &self->to : &self->from;
    const double *point = sim_grid_point(from, slot), mass = mass_at(self, from, slot);
    batch->centre = (sim_point){point[0], point[1]};
    const double clearance =
        border ? sim_boundary_distance(&summary->boundary, batch->centre) : INFINITY;
    if (!sim_batch_gather(batch, &self->to, sim_min(sim_steps_last(&self->steps), clearance),
                          self->mutual ? (uint32_t)slot + 1 : 0, own_slot(self, slot, point),
                          err) ||
        !weigh(self, batch, room, err))
        return false;
    for (size_t i = 0; summary->options.lambda && i < batch->count; i++)
        batch->weight[i] *= mass * mass_at(self, &self->to, (size_t)batch->slots.at[i]);
    sim_batch_bin(batch, &self->steps);
    if (border)
        add_border_counts(self, batch, clearance, mass, sums);
    else if (summary->options.function == SIM_PCF)
        add_moments(self, batch, sums);
    else
        add_weights(batch, sums);
    return true;
}

static bool add_points(const sim_tally *tally, size_t first, size_t end, double *sums,
                       sim_error *err)
{
    sim_batch batch = {.wide = sim_cpu_has_avx512()};
    sim_circle_workspace room = {0};
    bool ok = true;
    for (size_t slot = first; ok && slot < end; slot++)
        ok = add_point((const pairs *)tally, slot, &batch, &room, sums, err);
    sim_batch_free(&batch);
    free(room.at);
    return ok;
}

static bool load(sim_grid *grid, const pairs *self, sim_rows rows, sim_error *err)
{
    return sim_grid_init(grid, sim_window_domain(self->estimate->summary->window),
                         sim_steps_last(&self->steps) / CELLS_PER_REACH, (double)rows.count, false,
                         err) &&
           sim_grid_load(grid, rows, err);
}

/* Sums over all the close pairs, and leaves self->sums cumulative over the steps. */
static bool count_pairs(pairs *self, sim_error *err)
{
    const sim_estimate *estimate = self->estimate;
    const sim_window *window = estimate->summary->window;
    const sim_correction correction = estimate->summary->options.correction;
    const double side = sim_min(window->hi[0] - window->lo[0], window->hi[1] - window->lo[1]);
    const bool same = estimate->sets == SIM_SETS_SAME;
    self->rectangular = correction == SIM_ISOTROPIC && window->kind == SIM_BOX &&
                        sim_steps_last(&self->steps) <= side / 2;
    self->mutual =
        same && (self->rectangular || correction == SIM_TRANSLATE || correction == SIM_UNCORRECTED);
    self->tally = (sim_tally){add_points, estimate->from.count, SUMS * (self->steps.count + 1)};
    if (!load(&self->to, self, estimate->to, err) ||
        (!same && !load(&self->from, self, estimate->from, err)) ||
        !(self->sums = sim_tally_run(&self->tally, estimate->threads, err)))
        return false;
    for (size_t kind = 0; kind < SUMS; kind++) {
        double *sums = sums_of(self, self->sums, kind);
        for (size_t k = 1; k < self->steps.count; k++)
            sums[k] += sums[k - 1];
    }
    return true;
}

static void end_pairs(pairs *self)
{
    sim_steps_free(&self->steps);
    sim_grid_free(&self->from);
    sim_grid_free(&self->to);
    free(self->sums);
}

/* The number of ordered pairs over the area, or with an intensity the sum of 1 over it. */
static double pair_density(const sim_estimate *estimate)
{
    const double others = (double)estimate->to.count - (estimate->sets == SIM_SETS_SAME);
    double mass = 0;
    for (size_t i = 0; estimate->summary->options.lambda && i < estimate->from.count; i++)
        mass += sim_rows_column(estimate->from, 2)[i];
    return mass > 0 && others > 0
               ? mass
               : (double)estimate->from.count * others / estimate->summary->window->area;
}

bool sim_estimate_k(const sim_estimate *estimate, sim_error *err)
{
    if (pair_density(estimate) <= 0)
        return true;
    pairs self = {.estimate = estimate};
    const bool ok = sim_steps_init(&self.steps, estimate->r, estimate->count, NULL, 0, err) &&
                    count_pairs(&self, err);
    for (size_t k = 0; ok && k < estimate->count; k++) {
        const double divisor =
            estimate->summary->options.correction == SIM_BORDER
                ? sums_of(&self, self.sums, POINTS)[k] *
                      (estimate->summary->options.lambda ? 1 : sim_estimate_intensity(estimate))
                : pair_density(estimate);
        estimate->value[k] = divisor > 0 ? self.sums[k] / divisor : NAN;
    }
    end_pairs(&self);
    return ok;
}

/* The default half-width is Stoyan's rule of thumb. The bandwidth is the kernel's standard
 * deviation, which is its half-width over sqrt(5). */
double sim_kernel_reach(const sim_summary_options *options, double intensity)
{
    return options->bandwidth > 0 ? sqrt(5) * options->bandwidth : 0.15 / sqrt(intensity);
}

/* The sum over the pairs of weight * kernel(r - distance), for a kernel of half-width `reach`. */
static double smooth(const pairs *self, double r, double reach)
{
    const size_t last = sim_steps_below(&self->steps, r + reach);
    const size_t before = sim_steps_below(&self->steps, sim_max(r - reach, 0));
    double sum[MOMENT_2 + 1];
    for (size_t kind = WEIGHT; kind <= MOMENT_2; kind++) {
        const double *sums = sums_of(self, self->sums, kind);
        sum[kind] = sums[last] - (r > reach ? sums[before] : 0);
    }
    const double spread = sum[MOMENT_2] - 2 * r * sum[MOMENT_1] + r * r * sum[WEIGHT];
    return 0.75 / reach * sim_max(sum[WEIGHT] - spread / sim_square(reach), 0);
}

bool sim_estimate_pcf(const sim_estimate *estimate, sim_error *err)
{
    if (pair_density(estimate) <= 0)
        return true;
    const size_t count = estimate->count;
    const double *r = estimate->r;
    const double reach =
        sim_kernel_reach(&estimate->summary->options, sim_estimate_intensity(estimate));
    /* Round-off in the cumulative moments grows as the cube of this ratio. */
    if (!(r[count - 1] <= 1e4 * reach && isfinite(reach)))
        return sim_fail(
            err, "a bandwidth of %g does not suit distances up to %g; change `bandwidth` or `rmax`",
            reach / sqrt(5), r[count - 1]);
    double *ends = SIM_NEW(double, 2 * count, err);
    for (size_t k = 0; ends && k < count; k++) {
        ends[k] = sim_max(r[k] - reach, 0);
        ends[count + k] = r[k] + reach;
    }
    pairs self = {.estimate = estimate};
    const bool ok = ends && sim_steps_init(&self.steps, ends, count, ends + count, count, err) &&
                    count_pairs(&self, err);
    for (size_t k = 0; ok && k < count; k++)
        if (r[k] > 0)
            estimate->value[k] =
                smooth(&self, r[k], reach) / (2 * SIM_PI * r[k] * pair_density(estimate));
    free(ends);
    end_pairs(&self);
    return ok;
}
