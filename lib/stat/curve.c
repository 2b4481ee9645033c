/* A pattern's curve: chooses its sets and distances, and puts it together from the estimators. */
#include "stat/selection.h"

/* The most rows that the curves of all the pairs of types may have. */
#define MOST_ROWS 5e6

/* The estimate for the types that the options name. For D, the sets are the two that it compares.
 */
static sim_estimate choose_sets(const sim_summary *summary, const sim_selection *points)
{
    const sim_summary_options *options = &summary->options;
    const size_t types = points->types.cells.size;
    sim_estimate all = {summary,       points->rows,    points->rows,
                        SIM_SETS_SAME, points->massive, .first = types > 0 ? points->first : NULL,
                        .types = types};
    if (options->pairs || types == 0)
        return all;
    sim_estimate named = sim_estimate_between(&all, 0, types - 1);
    if (!options->to) {
        named.to = points->rows;
        named.sets = SIM_SETS_NESTED;
    }
    return named;
}

bool sim_curve_list_pairs(sim_block *curve, const sim_levels *types, sim_error *err)
{
    const size_t steps = sim_curve_end(curve, 0), count = types->cells.size;
    if (count > 1 && (double)(count * count) * (double)steps > MOST_ROWS)
        return sim_fail(err, "%zu pairs of types at %zu distances are too many; give fewer in `r`",
                        count * count, steps);
    curve->rows = steps;
    if (count > 1 && !sim_block_reserve(curve, steps * (count * count - 1), err))
        return false;
    curve->rows = steps * count * count;
    for (size_t type = 0; type < count; type++) {
        double cell = types->cells.at[type];
        if (!sim_cell_keep(&cell, &curve->labels, err))
            return false;
        for (size_t other = 0; other < count; other++)
            for (size_t k = 0; k < steps; k++) {
                const size_t row = (type * count + other) * steps + k;
                curve->column[SIM_CURVE_R][row] = curve->column[SIM_CURVE_R][k];
                curve->column[SIM_CURVE_FROM][row] = cell;
                curve->column[SIM_CURVE_TO][(other * count + type) * steps + k] = cell;
            }
    }
    return true;
}

static bool choose_distances(const sim_estimate *estimate, const sim_levels *types,
                             sim_block *curve, sim_error *err)
{
    const sim_summary *summary = estimate->summary;
    const sim_summary_options *options = &summary->options;
    const size_t count = options->r_count ? options->r_count : SIM_SUMMARY_STEPS + 1;
    /* The nearest point of a type is farther than the nearest of any. */
    const bool typical = options->pairs && sim_is_nearest_function(options->function);
    const double intensity =
        sim_estimate_intensity(estimate) / (typical ? (double)types->cells.size : 1);
    const double step = sim_last_distance(summary, intensity) / SIM_SUMMARY_STEPS;
    if (!sim_block_reset(curve, options->pairs ? SIM_PAIR_COLUMNS : SIM_CURVE_COLUMNS, err) ||
        !sim_block_reserve(curve, count, err))
        return false;
    for (size_t k = 0; k < count; k++)
        curve->column[SIM_CURVE_R][k] = options->r_count ? options->r[k] : (double)k * step;
    curve->rows = count;
    return !options->pairs || sim_curve_list_pairs(curve, types, err);
}

static double theory(const sim_estimate *estimate, double r)
{
    const sim_summary *summary = estimate->summary;
    const double depth = summary->window->dim == 2 ? 1 : r;
    switch (summary->options.function) {
    case SIM_K:
        return sim_unit_ball(summary) * r * r * depth;
    case SIM_L:
        return r;
    case SIM_D:
        return 0;
    case SIM_G:
    case SIM_F:
        return -expm1(-sim_estimate_intensity(estimate) * sim_unit_ball(summary) * r * r * depth);
    default:
        return 1;
    }
}

/* Room for a second curve, which is NaN throughout. */
static double *new_values(size_t count, sim_error *err)
{
    double *values = SIM_NEW(double, count, err);
    for (size_t k = 0; values && k < count; k++)
        values[k] = NAN;
    return values;
}

static bool estimate_d(const sim_estimate *estimate, sim_error *err)
{
    sim_estimate cases = *estimate, controls = *estimate;
    cases.to = estimate->from;
    controls.from = estimate->to;
    cases.sets = controls.sets = SIM_SETS_SAME;
    const bool ok = (controls.value = new_values(estimate->count, err)) &&
                    sim_estimate_k(&cases, err) && sim_estimate_k(&controls, err);
    for (size_t k = 0; ok && k < estimate->count; k++)
        estimate->value[k] -= controls.value[k];
    free(controls.value);
    return ok;
}

/* G, F or J, from each type to the one numbered `to`, or else between the estimate's own sets. */
static bool estimate_nearest_to(const sim_estimate *all, const sim_kd_tree *trees, size_t to,
                                sim_error *err)
{
    const sim_summary_function function = all->summary->options.function;
    sim_estimate empty = all->first ? sim_estimate_between(all, to, to) : *all;
    double *f = function == SIM_J ? empty.value = new_values(all->count, err) : NULL;
    bool ok = empty.value && (function == SIM_G || sim_estimate_f(&empty, &trees[to], err));
    for (size_t from = 0; ok && function != SIM_F && from < (all->first ? all->types : 1); from++) {
        const sim_estimate part = all->first ? sim_estimate_between(all, from, to) : *all;
        ok = sim_estimate_g(&part, all->sets == SIM_SETS_SAME ? &trees[from] : NULL, &trees[to],
                            err);
        for (size_t k = 0; f && k < all->count; k++)
            part.value[k] = f[k] < 1 ? (1 - part.value[k]) / (1 - f[k]) : NAN;
    }
    free(f);
    return ok;
}

static bool estimate_nearest(const sim_estimate *all, sim_error *err)
{
    const size_t count = all->first ? all->types : 1;
    sim_kd_tree *trees = SIM_NEW(sim_kd_tree, count, err);
    bool ok = trees;
    for (size_t k = 0; ok && k < count; k++)
        ok = sim_kd_tree_init(&trees[k], all->first ? sim_estimate_between(all, k, k).to : all->to,
                              all->summary->window->dim, err);
    for (size_t to = 0; ok && to < count; to++)
        ok = estimate_nearest_to(all, trees, to, err);
    for (size_t k = 0; trees && k < count; k++)
        sim_kd_tree_free(&trees[k]);
    free(trees);
    return ok;
}

/* The default kernel suits the type that distances run to, so then each pair needs its own search.
 */
static bool estimate_pcf(const sim_estimate *all, sim_error *err)
{
    if (!all->first || all->summary->options.bandwidth > 0)
        return sim_estimate_pcf(all, err);
    bool ok = true;
    for (size_t pair = 0; ok && pair < all->types * all->types; pair++) {
        const sim_estimate part = sim_estimate_between(all, pair / all->types, pair % all->types);
        ok = sim_estimate_pcf(&part, err);
    }
    return ok;
}

static bool estimate_function(const sim_estimate *estimate, sim_error *err)
{
    switch (estimate->summary->options.function) {
    case SIM_K:
    case SIM_L:
        return sim_estimate_k(estimate, err);
    case SIM_D:
        return estimate_d(estimate, err);
    case SIM_PCF:
        return estimate_pcf(estimate, err);
    case SIM_MARKCORR:
        return sim_estimate_markcorr(estimate, err);
    default:
        return estimate_nearest(estimate, err);
    }
}

static bool fill_curve(sim_estimate *estimate, sim_block *curve, sim_error *err)
{
    const sim_summary *summary = estimate->summary;
    const size_t curves = estimate->first ? estimate->types * estimate->types : 1;
    estimate->r = curve->column[SIM_CURVE_R];
    estimate->value = curve->column[SIM_CURVE_VALUE];
    estimate->count = curve->rows / curves;
    for (size_t pair = 0, i = 0; pair < curves; pair++) {
        const sim_estimate part =
            estimate->first ? sim_estimate_between(estimate, 0, pair % estimate->types) : *estimate;
        for (size_t k = 0; k < estimate->count; k++, i++) {
            estimate->value[i] = NAN;
            curve->column[SIM_CURVE_THEORY][i] = theory(&part, estimate->r[k]);
        }
    }
    if (!estimate_function(estimate, err))
        return false;
    for (size_t i = 0; summary->options.function == SIM_L && i < curve->rows; i++)
        estimate->value[i] = sim_side_of(summary, estimate->value[i] / sim_unit_ball(summary));
    return true;
}

/* The types of a block that has a curve for every pair of them. */
static bool recall_types(sim_selection *points, const sim_block *curve, sim_error *err)
{
    const double *from = curve->column[SIM_CURVE_FROM];
    for (size_t i = 0; i < curve->rows; i++)
        if ((i == 0 || sim_bits_of(from[i]) != sim_bits_of(from[i - 1])) &&
            sim_levels_add(&points->types, from[i], err) == SIM_NONE)
            return false;
    return true;
}

static bool compute(const sim_summary *summary, const sim_record *pattern, size_t threads,
                    bool afresh, sim_block *curve, sim_error *err)
{
    const sim_summary_options *options = &summary->options;
    sim_selection points = {0};
    bool ok = (!options->pairs ? sim_select_named_types(&points, options, err)
               : afresh        ? sim_select_every_type(&points, options, pattern, err)
                               : recall_types(&points, curve, err)) &&
              sim_select_points(&points, summary, pattern, err);
    if (ok) {
        sim_estimate estimate = choose_sets(summary, &points);
        estimate.threads = threads;
        ok = (!afresh || choose_distances(&estimate, &points.types, curve, err)) &&
             (curve->rows == 0 || fill_curve(&estimate, curve, err));
    }
    sim_selection_free(&points);
    return ok;
}

bool sim_summary_curve(const sim_summary *summary, const sim_record *pattern, size_t threads,
                       sim_block *curve, sim_error *err)
{
    return compute(summary, pattern, threads, true, curve, err);
}

bool sim_summary_recompute(const sim_summary *summary, const sim_record *pattern, size_t threads,
                           sim_block *curve, sim_error *err)
{
    return compute(summary, pattern, threads, false, curve, err);
}

size_t sim_curve_end(const sim_block *curve, size_t first)
{
    size_t end = first + 1;
    while (end < curve->rows &&
           curve->column[SIM_CURVE_R][end] > curve->column[SIM_CURVE_R][end - 1])
        end++;
    return end;
}
