/* K, the pair correlation and the mark correlation, from sums over the close pairs. */
#include "stat/pairs.h"

static bool has_pairs(const sim_estimate *estimate)
{
    return estimate->from.count > 0 && estimate->to.count > (estimate->sets != SIM_SETS_APART);
}

/* What a sum over pairs is divided by: the number of ordered pairs over the area, or with masses,
 * which are 1 over the intensity, their sum. */
static double pair_density(const sim_estimate *estimate)
{
    const sim_window *window = estimate->summary->window;
    const double others = (double)estimate->to.count - (estimate->sets == SIM_SETS_SAME);
    if (!estimate->massive)
        return (double)estimate->from.count * others / window->area;
    double total = 0;
    for (size_t i = 0; i < estimate->from.count; i++)
        total += sim_rows_column(estimate->from, window->dim)[i];
    return total;
}

/* Turns the sums of one pair of types into its curve. */
typedef void reader(const sim_estimate *estimate, const sim_pair_sums *sums, size_t pair);

static void read_each(reader *read, const sim_estimate *estimate, const sim_pair_sums *sums)
{
    const size_t types = estimate->first ? estimate->types : 1;
    for (size_t pair = 0; pair < types * types; pair++) {
        const sim_estimate part = estimate->first
                                      ? sim_estimate_between(estimate, pair / types, pair % types)
                                      : *estimate;
        if (has_pairs(&part))
            read(&part, sums, pair);
    }
}

static void read_k(const sim_estimate *estimate, const sim_pair_sums *sums, size_t pair)
{
    const double *weight = sums->sums + sim_pair_sums_place(sums, pair, SIM_WEIGHT);
    const double density = pair_density(estimate);
    if (estimate->summary->options.correction != SIM_BORDER) {
        for (size_t k = 0; k < estimate->count; k++)
            estimate->value[k] = weight[k] / density;
        return;
    }
    /* Masses that have been added and taken off again leave some round-off. */
    const double *centres = sums->sums + sim_pair_sums_place(sums, pair, SIM_CENTRES);
    const double intensity = estimate->massive ? 1 : sim_estimate_intensity(estimate);
    for (size_t k = 0; k < estimate->count; k++)
        if (centres[k] > (estimate->massive ? 1e-11 * density : 0))
            estimate->value[k] = sim_max(weight[k], 0) / (centres[k] * intensity);
}

bool sim_estimate_k(const sim_estimate *estimate, sim_error *err)
{
    if (!has_pairs(estimate))
        return true;
    sim_pair_sums sums = {0};
    const bool ok = sim_steps_init(&sums.steps, estimate->r, estimate->count, NULL, 0, err) &&
                    sim_sum_pairs(&sums, estimate, err);
    if (ok)
        read_each(read_k, estimate, &sums);
    sim_pair_sums_free(&sums);
    return ok;
}

static double kernel_reach(const sim_estimate *estimate)
{
    return sim_kernel_reach(estimate->summary, sim_estimate_intensity(estimate));
}

/* Sums the moments at the ends of the kernel about each distance. */
static bool sum_moments(sim_pair_sums *sums, const sim_estimate *estimate, sim_error *err)
{
    const size_t count = estimate->count;
    const double *r = estimate->r, reach = kernel_reach(estimate);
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
    sums->moments = true;
    const bool ok = ends && sim_steps_init(&sums->steps, ends, count, ends + count, count, err) &&
                    sim_sum_pairs(sums, estimate, err);
    free(ends);
    return ok;
}

/* The sum over the pairs of weight * kernel(r - distance), for a kernel of half-width `reach`. */
static double smooth(const sim_pair_sums *sums, size_t pair, double r, double reach)
{
    const size_t last = sim_steps_below(&sums->steps, r + reach);
    const size_t before = sim_steps_below(&sums->steps, sim_max(r - reach, 0));
    double sum[SIM_MOMENT_2 + 1];
    for (sim_pair_term term = SIM_WEIGHT; term <= SIM_MOMENT_2; term++) {
        const double *running = sums->sums + sim_pair_sums_place(sums, pair, term);
        sum[term] = running[last] - (r > reach ? running[before] : 0);
    }
    const double spread = sum[SIM_MOMENT_2] - 2 * r * sum[SIM_MOMENT_1] + r * r * sum[SIM_WEIGHT];
    const double total = sum[SIM_WEIGHT] - spread / sim_square(reach);
    /* Pairs at the very end of the kernel leave only round-off. */
    return total > 1e-9 * sum[SIM_WEIGHT] ? 0.75 / reach * total : 0;
}

static void read_pcf(const sim_estimate *estimate, const sim_pair_sums *sums, size_t pair)
{
    const double reach = kernel_reach(estimate), density = pair_density(estimate);
    for (size_t k = 0; k < estimate->count; k++) {
        const double r = estimate->r[k];
        const double shell =
            estimate->summary->window->dim == 2 ? 2 * SIM_PI * r : 4 * SIM_PI * r * r;
        if (r > 0)
            estimate->value[k] = smooth(sums, pair, r, reach) / (shell * density);
    }
}

bool sim_estimate_pcf(const sim_estimate *estimate, sim_error *err)
{
    if (!has_pairs(estimate))
        return true;
    sim_pair_sums sums = {0};
    const bool ok = sum_moments(&sums, estimate, err);
    if (ok)
        read_each(read_pcf, estimate, &sums);
    sim_pair_sums_free(&sums);
    return ok;
}

bool sim_estimate_markcorr(const sim_estimate *estimate, sim_error *err)
{
    if (!has_pairs(estimate))
        return true;
    sim_estimate unmarked = *estimate;
    unmarked.massive = false;
    sim_pair_sums products = {0}, counts = {0};
    const bool ok = sum_moments(&products, estimate, err) && sum_moments(&counts, &unmarked, err);
    const double mean = pair_density(estimate) / (double)estimate->from.count;
    const double reach = kernel_reach(estimate);
    for (size_t k = 0; ok && mean > 0 && k < estimate->count; k++) {
        const double weight = smooth(&counts, 0, estimate->r[k], reach);
        if (weight > 0)
            estimate->value[k] = smooth(&products, 0, estimate->r[k], reach) / weight / mean / mean;
    }
    sim_pair_sums_free(&products);
    sim_pair_sums_free(&counts);
    return ok;
}
