/* Checks a summary function's options, and prepares what serves every pattern in a window. */
#include "stat/estimate.h"

#define MOST_LOCATIONS 1e8

const char *sim_summary_name(sim_summary_function function)
{
    static const char names[][12] = {"K", "L", "pcf", "G", "F", "J", "D", "markcorr"};
    return names[function];
}

const char *sim_summary_correction(const sim_summary *summary)
{
    static const char names[][12] = {"border", "translate", "isotropic", "km", "none"};
    return names[summary->options.correction];
}

static bool smooths(sim_summary_function function)
{
    return function == SIM_PCF || function == SIM_MARKCORR;
}

static bool needs_locations(sim_summary_function function)
{
    return function == SIM_F || function == SIM_J;
}

static bool check_correction(sim_summary *summary, sim_error *err)
{
    sim_summary_options *options = &summary->options;
    const bool nearest = sim_is_nearest_function(options->function);
    if (options->correction == SIM_USUAL_CORRECTION)
        options->correction = nearest ? SIM_KAPLAN_MEIER : SIM_ISOTROPIC;
    const char *offered = smooths(options->function) ? "isotropic, translate"
                          : nearest                  ? "km, border"
                                                     : "isotropic, translate, border";
    return options->correction == SIM_UNCORRECTED ||
           strstr(offered, sim_summary_correction(summary)) ||
           sim_misuse(err, "%s has no correction %s; it has %s and none",
                      sim_summary_name(options->function), sim_summary_correction(summary),
                      offered);
}

static bool check_types(const sim_summary_options *options, sim_error *err)
{
    const double *from = options->from, *to = options->to;
    switch (options->function) {
    case SIM_F:
        return !(from || options->pairs) ||
               sim_misuse(err, "F is measured from empty space, so it takes `to` but not `%s`",
                          from ? "from" : "pairs");
    case SIM_D:
        return (from && to && !sim_cell_same(*from, *to)) ||
               sim_misuse(err, "D compares two types, so it needs `from` and a different `to`");
    case SIM_MARKCORR:
        return !(from || to || options->pairs) ||
               sim_misuse(err, "markcorr uses every point, so it takes no `from`, `to` or `pairs`");
    default:
        return from || !to || sim_misuse(err, "`to` needs `from`");
    }
}

static bool check_options(const sim_summary_options *options, sim_error *err)
{
    const sim_summary_function function = options->function;
    for (size_t k = 0; k < options->r_count; k++)
        if (!(options->r[k] >= 0 && isfinite(options->r[k])) ||
            (k > 0 && options->r[k] <= options->r[k - 1]))
            return sim_misuse(
                err, "the distances of `r` must rise from 0 or more, but %g is out of place",
                options->r[k]);
    if ((options->lambda || options->lambdas) &&
        (sim_is_nearest_function(function) || function == SIM_MARKCORR))
        return sim_misuse(err, "`lambda` is only for K, L, pcf and D");
    if (needs_locations(function) &&
        !(options->locations >= 1 && options->locations <= MOST_LOCATIONS))
        return sim_misuse(err, "`locations` must be from 1 to %g", MOST_LOCATIONS);
    return check_types(options, err);
}

/* The default for functions of pairs is Ripley's quarter of the shortest side, or less if that
 * takes in over a thousand neighbours. For G and F it is where a Poisson process's function reaches
 * 1 - 1e-5, or half the diagonal if that is less. J divides by 1 - F, so it stops at 0.9. */
double sim_last_distance(const sim_summary *summary, double intensity)
{
    const sim_summary_options *options = &summary->options;
    const sim_window *window = summary->window;
    if (options->r_count > 0 || options->rmax > 0)
        return options->r_count > 0 ? options->r[options->r_count - 1] : options->rmax;
    double shortest = INFINITY, diagonal = 0;
    for (size_t axis = 0; axis < window->dim; axis++) {
        shortest = sim_min(shortest, window->hi[axis] - window->lo[axis]);
        diagonal = hypot(diagonal, window->hi[axis] - window->lo[axis]);
    }
    const bool nearest = sim_is_nearest_function(options->function);
    const double neighbours = !nearest ? 1000 : log(options->function == SIM_J ? 10 : 1e5);
    return sim_min(nearest ? diagonal / 2 : shortest / 4,
                   sim_side_of(summary, neighbours / (sim_unit_ball(summary) * intensity)));
}

/* The default half-width is Stoyan's rule of thumb, or in space spatstat's. The bandwidth is the
 * kernel's standard deviation, which is its half-width over sqrt(5). */
double sim_kernel_reach(const sim_summary *summary, double intensity)
{
    return summary->options.bandwidth > 0
               ? sqrt(5) * summary->options.bandwidth
               : (summary->window->dim == 2 ? 0.15 : 0.26) / sim_side_of(summary, intensity);
}

static bool prepare(sim_summary *summary, sim_error *err)
{
    const sim_summary_function function = summary->options.function;
    const sim_window *window = summary->window;
    if (window->dim > (needs_locations(function) ? 2 : 3))
        return sim_fail(err, "%s works in the plane%s, not in %zu dimensions",
                        sim_summary_name(function),
                        needs_locations(function) ? "" : " and in space", window->dim);
    if (!sim_boundary_init(&summary->boundary, window, err))
        return false;
    if (summary->options.correction != SIM_TRANSLATE)
        return !needs_locations(function) || sim_place_locations(summary, err);
    /* No pattern reaches farther than a single point would. */
    const double kernel = smooths(function) ? sim_kernel_reach(summary, 1 / window->area) : 0;
    return sim_overlap_init(&summary->overlap, &summary->boundary,
                            sim_last_distance(summary, 0) + kernel, err);
}

sim_summary *sim_summary_new(const sim_summary_options *options, sim_window *window, sim_error *err)
{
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
    sim_overlap_free(&summary->overlap);
    sim_boundary_free(&summary->boundary);
    sim_block_free(&summary->locations);
    sim_window_release(summary->window);
    free(summary);
}
