/* The internals of summary.h: what the estimators of K, pcf, G and F share. */
#ifndef SIM_STAT_ESTIMATE_H
#define SIM_STAT_ESTIMATE_H

#include "stat/boundary.h"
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

/* One curve in the making. Distances run from the points of one set to those of another. */
typedef struct {
    const sim_summary *summary;
    sim_rows from, to; /* with `lambda`, their third column is 1 over it */
    enum { SIM_SETS_APART, SIM_SETS_SAME, SIM_SETS_NESTED } sets; /* nested: `to` is every point */
    size_t threads;

    const double *r;
    size_t count;
    double *value; /* starts as NaN */
} sim_estimate;

/* The intensity of the points that distances run to. */
static inline double sim_estimate_intensity(const sim_estimate *estimate)
{
    return (double)estimate->to.count / estimate->summary->window->area;
}

static inline sim_point sim_point_in_row(sim_rows rows, size_t row)
{
    return (sim_point){sim_rows_column(rows, 0)[row], sim_rows_column(rows, 1)[row]};
}

/* The half-width of pcf's kernel. */
double sim_kernel_reach(const sim_summary_options *options, double intensity);

/* Each estimator fills in estimate->value, and leaves NaN where the function is undefined. */
bool sim_estimate_k(const sim_estimate *estimate, sim_error *err);
bool sim_estimate_pcf(const sim_estimate *estimate, sim_error *err);
/* Estimates G, or F if the summary has locations. */
bool sim_estimate_nearest(const sim_estimate *estimate, sim_error *err);
/* Spreads the test locations of F evenly over the window. */
bool sim_place_locations(sim_summary *summary, sim_error *err);

#endif
