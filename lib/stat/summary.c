/* Checks a summary function's options, chooses its points and distances, and calls
 * its estimator. */
#include "stat/estimate.h"

#define MOST_LOCATIONS 1e8

const char *sim_summary_name(sim_summary_function function)
{
    static const char names[][4] = {"K", "L", "pcf", "G", "F"};
    return names[function];
}

const char *sim_summary_correction(const sim_summary *summary)
{
    static const char names[][12] = {"border", "translate", "isotropic", "km", "none"};
    return names[summary->options.correction];
}

static bool counts_pairs(const sim_summary_options *options)
{
    return options->function != SIM_G && options->function != SIM_F;
}

static bool check_correction(sim_summary *summary, sim_error *err)
{
    sim_summary_options *options = &summary->options;
    if (options->correction == SIM_USUAL_CORRECTION)
        options->correction = counts_pairs(options) ? SIM_ISOTROPIC : SIM_KAPLAN_MEIER;
    const char *offered = options->function == SIM_PCF ? "isotropic, translate"
                          : counts_pairs(options)      ? "isotropic, translate, border"
                                                       : "km, border";
    return options->correction == SIM_UNCORRECTED ||
           strstr(offered, sim_summary_correction(summary)) ||
           sim_misuse(err, "%s has no correction %s; it has %s and none",
                      sim_summary_name(options->function), sim_summary_correction(summary),
                      offered);
}

static bool check_options(const sim_summary_options *options, sim_error *err)
{
    for (size_t k = 0; k < options->r_count; k++)
        if (!(options->r[k] >= 0 && isfinite(options->r[k])) ||
            (k > 0 && options->r[k] <= options->r[k - 1]))
            return sim_misuse(
                err, "the distances of `r` must rise from 0 or more, but %g is out of place",
                options->r[k]);
    if (options->lambda && !counts_pairs(options))
        return sim_misuse(err, "`lambda` is only for K, L and pcf");
    if (options->function != SIM_F)
        return true;
    if (options->from)
        return sim_misuse(err, "F is measured from empty space, so it takes `to` but not `from`");
    return (options->locations >= 1 && options->locations <= MOST_LOCATIONS) ||
           sim_misuse(err, "`locations` must be from 1 to %g", MOST_LOCATIONS);
}

/* The greatest distance of a curve. The default for K, L and pcf is Ripley's quarter of the shorter
 * side, or less if that takes in over a thousand neighbours. For G and F it is where a Poisson
 * process's function reaches 1 - 1e-5, or half the diagonal if that is less. */
static double last_distance(const sim_summary *summary, double intensity)
{
    const sim_summary_options *options = &summary->options;
    const sim_window *window = summary->window;
    const double width = window->hi[0] - window->lo[0], height = window->hi[1] - window->lo[1];
    if (options->r_count > 0 || options->rmax > 0)
        return options->r_count > 0 ? options->r[options->r_count - 1] : options->rmax;
    return counts_pairs(options)
               ? sim_min(sim_min(width, height) / 4, sqrt(1000 / (SIM_PI * intensity)))
               : sim_min(hypot(width, height) / 2, sqrt(log(1e5) / (SIM_PI * intensity)));
}

static bool prepare(sim_summary *summary, sim_error *err)
{
    const sim_summary_options *options = &summary->options;
    const sim_window *window = summary->window;
    if (window->dim != 2)
        return sim_fail(err, "this works in the plane, not in %zu dimensions", window->dim);
    if (!sim_boundary_init(&summary->boundary, window, err))
        return false;
    if (options->correction != SIM_TRANSLATE)
        return options->function != SIM_F || sim_place_locations(summary, err);
    /* No pattern reaches farther than a single point would. */
    const double kernel =
        options->function == SIM_PCF ? sim_kernel_reach(options, 1 / window->area) : 0;
    return sim_overlap_init(&summary->overlap, &summary->boundary,
                            last_distance(summary, 0) + kernel, err);
}

sim_summary *sim_summary_new(const sim_summary_options *options, sim_window *window, size_t threads,
                             sim_error *err)
{
    (void)threads;
    sim_summary *summary = SIM_NEW(sim_summary, 1, err);
    if (!summary)
        return NULL;
    summary->options = *options;
    summary->window = sim_window_retain(window);
    if (check_options(options, err) && check_correction(summary, err) && prepare(summary, err))
        return summary;
    sim_summary_free(summary);
    return NULL;
}

void sim_summary_free(sim_summary *summary)
{
    if (!summary)
        return;
    sim_boundary_free(&summary->boundary);
    sim_overlap_free(&summary->overlap);
    sim_block_free(&summary->locations);
    sim_window_release(summary->window);
    free(summary);
}

/* Appends a point, and 1 over the intensity there if that is given. */
static bool push_point(const sim_field *lambda, sim_rows point, sim_block *room, sim_error *err)
{
    double row[] = {*sim_rows_column(point, 0), *sim_rows_column(point, 1), 0}, value = 1;
    if (lambda && sim_field_evaluate(lambda, point, &value) > 0)
        value = NAN;
    row[2] = 1 / value;
    return value > 0 && isfinite(value)
               ? sim_block_push(room, row, err)
               : sim_field_refuse(lambda, value, row, 2, "but must be positive at every point",
                                  err);
}

/* The points of a type, copied to `room` unless they are all wanted as they are. */
static bool select_type(const sim_summary *summary, const sim_record *pattern, const double *type,
                        sim_block *room, sim_rows *rows, sim_error *err)
{
    *rows = sim_rows_from(&pattern->rows, 0);
    const sim_field *lambda = summary->options.lambda;
    if (!type && !lambda)
        return true;
    size_t column = 0;
    if (!sim_block_reset(room, 3, err) ||
        (type && rows->count > 0 &&
         !sim_record_require_column(pattern, summary->options.column, &column, err)))
        return false;
    for (size_t i = 0; i < rows->count; i++)
        if ((!type || sim_cell_same(rows->column[column][i], *type)) &&
            !push_point(lambda, sim_rows_slice(*rows, i, 1), room, err))
            return false;
    *rows = sim_rows_from(room, 0);
    return true;
}

bool sim_summary_require_types(const sim_summary *summary, const sim_record *pattern,
                               sim_error *err)
{
    const double *types[] = {summary->options.from, summary->options.to};
    sim_block room = {0};
    sim_rows rows;
    bool ok = true;
    for (size_t i = 0; ok && i < SIM_COUNT(types); i++)
        ok =
            !types[i] || (select_type(summary, pattern, types[i], &room, &rows, err) &&
                          (rows.count > 0 || sim_fail(err, "no point's %s is that of `%s`",
                                                      summary->options.column, i ? "to" : "from")));
    sim_block_free(&room);
    return ok;
}

static bool select_sets(sim_estimate *estimate, const sim_record *pattern,
                        sim_block rooms[static 2], sim_error *err)
{
    const sim_summary *summary = estimate->summary;
    const double *from = summary->options.from, *to = summary->options.to;
    if (summary->options.function == SIM_F) {
        estimate->from = sim_rows_from(&summary->locations, 0);
        return select_type(summary, pattern, to, &rooms[1], &estimate->to, err);
    }
    if (to && !from)
        return sim_misuse(err, "`to` needs `from`");
    estimate->sets = !from                       ? SIM_SETS_SAME
                     : !to                       ? SIM_SETS_NESTED
                     : sim_cell_same(*from, *to) ? SIM_SETS_SAME
                                                 : SIM_SETS_APART;
    return select_type(summary, pattern, from, &rooms[0], &estimate->from, err) &&
           select_type(summary, pattern, to, &rooms[1], &estimate->to, err);
}

static bool choose_distances(const sim_estimate *estimate, sim_block *curve, sim_error *err)
{
    const sim_summary_options *options = &estimate->summary->options;
    const size_t count = options->r_count ? options->r_count : SIM_SUMMARY_STEPS + 1;
    const double step =
        last_distance(estimate->summary, sim_estimate_intensity(estimate)) / SIM_SUMMARY_STEPS;
    if (!sim_block_reset(curve, SIM_CURVE_COLUMNS, err) || !sim_block_reserve(curve, count, err))
        return false;
    for (size_t k = 0; k < count; k++)
        curve->column[SIM_CURVE_R][k] = options->r_count ? options->r[k] : (double)k * step;
    curve->rows = count;
    return true;
}

static double theory(sim_summary_function function, double r, double intensity)
{
    switch (function) {
    case SIM_K:
        return SIM_PI * r * r;
    case SIM_L:
        return r;
    case SIM_PCF:
        return 1;
    default:
        return -expm1(-intensity * SIM_PI * r * r);
    }
}

static bool fill_curve(sim_estimate *estimate, sim_block *curve, sim_error *err)
{
    const sim_summary_function function = estimate->summary->options.function;
    estimate->r = curve->column[SIM_CURVE_R];
    estimate->value = curve->column[SIM_CURVE_VALUE];
    estimate->count = curve->rows;
    for (size_t k = 0; k < curve->rows; k++) {
        estimate->value[k] = NAN;
        curve->column[SIM_CURVE_THEORY][k] =
            theory(function, estimate->r[k], sim_estimate_intensity(estimate));
    }
    if (!counts_pairs(&estimate->summary->options))
        return sim_estimate_nearest(estimate, err);
    if (!(function == SIM_PCF ? sim_estimate_pcf : sim_estimate_k)(estimate, err))
        return false;
    for (size_t k = 0; function == SIM_L && k < curve->rows; k++)
        estimate->value[k] = sqrt(estimate->value[k] / SIM_PI);
    return true;
}

static bool compute(sim_estimate estimate, const sim_record *pattern, bool afresh, sim_block *curve,
                    sim_error *err)
{
    sim_block rooms[2] = {{0}};
    const bool ok = select_sets(&estimate, pattern, rooms, err) &&
                    (!afresh || choose_distances(&estimate, curve, err)) &&
                    fill_curve(&estimate, curve, err);
    sim_block_free(&rooms[0]);
    sim_block_free(&rooms[1]);
    return ok;
}

bool sim_summary_curve(const sim_summary *summary, const sim_record *pattern, size_t threads,
                       sim_block *curve, sim_error *err)
{
    return compute((sim_estimate){summary, .threads = threads}, pattern, true, curve, err);
}

bool sim_summary_recompute(const sim_summary *summary, const sim_record *pattern, size_t threads,
                           sim_block *curve, sim_error *err)
{
    return compute((sim_estimate){summary, .threads = threads}, pattern, false, curve, err);
}
