/* The internals of summary.h: what the estimators share. */
#ifndef SIM_STAT_ESTIMATE_H
#define SIM_STAT_ESTIMATE_H

#include "geom/index/nearest.h"
#include "stat/overlap.h"
#include "stat/summary.h"

/* The default distances make this many steps. */
enum { SIM_SUMMARY_STEPS = 512 };

struct sim_summary {
    sim_summary_options options;
    sim_window *window;
    sim_boundary boundary;
    sim_overlap overlap; /* for the translation correction */
    sim_block locations; /* of F: x, y and the distance to the boundary */
};

/* Whether a function comes from the distances to nearest points, and not from all close pairs. */
static inline bool sim_is_nearest_function(sim_summary_function function)
{
    return function == SIM_G || function == SIM_F || function == SIM_J;
}

/* The volume of the ball of radius 1 in the summary's window. */
static inline double sim_unit_ball(const sim_summary *summary)
{
    return summary->window->dim == 2 ? SIM_PI : 4 * SIM_PI / 3;
}

/* The square root of an area, or the cube root of a volume. */
static inline double sim_side_of(const sim_summary *summary, double measure)
{
    return summary->window->dim == 2 ? sqrt(measure) : cbrt(measure);
}

/* The greatest distance of a curve, for points of this intensity. */
double sim_last_distance(const sim_summary *summary, double intensity);
/* The half-width of the kernel of pcf and markcorr. */
double sim_kernel_reach(const sim_summary *summary, double intensity);

/* One curve in the making. Distances run from the points of one set to those of another. */
typedef struct {
    const sim_summary *summary;
    sim_rows from, to;
    /* If the sets are nested, `from` is the first rows of `to`. */
    enum { SIM_SETS_APART, SIM_SETS_SAME, SIM_SETS_NESTED } sets;
    /* The points have a mass after their coordinates, and a pair counts as the product of theirs.
     */
    bool massive;
    size_t threads;

    const double *r;
    size_t count;
    double *value; /* starts as NaN */

    /* K and pcf can be estimated for every ordered pair of types at once. The sets are then the
     * same, the rows of type t run from first[t] up to first[t + 1], and `value` takes the curves
     * end to end. Otherwise `first` is NULL. */
    const size_t *first;
    size_t types;
} sim_estimate;

/* The intensity of the points that distances run to. */
static inline double sim_estimate_intensity(const sim_estimate *estimate)
{
    return (double)estimate->to.count / estimate->summary->window->area;
}

/* The part of an estimate for every pair of types that is for one of them. */
static inline sim_estimate sim_estimate_between(const sim_estimate *all, size_t from, size_t to)
{
    sim_estimate part = *all;
    part.from = sim_rows_slice(all->to, all->first[from], all->first[from + 1] - all->first[from]);
    part.to = sim_rows_slice(all->to, all->first[to], all->first[to + 1] - all->first[to]);
    part.sets = from == to ? SIM_SETS_SAME : SIM_SETS_APART;
    part.value += (from * all->types + to) * all->count;
    part.first = NULL;
    return part;
}

/* Each estimator fills in estimate->value, and leaves NaN where the function is undefined. */
bool sim_estimate_k(const sim_estimate *estimate, sim_error *err);
bool sim_estimate_pcf(const sim_estimate *estimate, sim_error *err);
/* The masses are the marks. */
bool sim_estimate_markcorr(const sim_estimate *estimate, sim_error *err);
/* For these two, `tree` holds the set `to`. `origins` holds the set `from`, whose order makes the
 * search quicker; it may be NULL unless the sets are the same, and must be if they are nested. */
bool sim_estimate_g(const sim_estimate *estimate, const sim_kd_tree *origins,
                    const sim_kd_tree *tree, sim_error *err);
bool sim_estimate_f(const sim_estimate *estimate, const sim_kd_tree *tree, sim_error *err);

/* Spreads the test locations of F evenly over the window. */
bool sim_place_locations(sim_summary *summary, sim_error *err);

#endif
