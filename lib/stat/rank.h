/* Envelopes of simulated curves, and the global test by extreme rank length of Myllymäki, Mrkvička,
 * Grabarnik, Seijo and Hahn (2017). */
#ifndef SIM_STAT_RANK_H
#define SIM_STAT_RANK_H

#include "geom/record.h"

typedef struct {
    double *value; /* NaN where it is undefined */
    double weight; /* in a mean of curves */
} sim_curve;

/* Curves of one length. In a test the observed one is first. It starts as {0}, and is given a
 * length. */
typedef struct {
    size_t length;
    SIM_VECTOR(sim_curve) curves;
    sim_arena values;
} sim_curves;

/* Appends a copy of a curve, and returns the copy's values. NULL is undefined everywhere. */
double *sim_curves_add(sim_curves *curves, const double *values, double weight, sim_error *err);
void sim_curves_free(sim_curves *curves);
/* Whether one of the curves has a value anywhere. */
bool sim_curve_is_defined(const sim_curves *curves, size_t index);

/* The weighted mean, at each place, of the curves that are defined there. `room` is as long as the
 * mean. */
void sim_curves_mean(const sim_curve *curves, size_t count, size_t length, double *mean,
                     double *room);

/* Readies the curves for ranking, by a rule that does not know which is the observed one. Places at
 * which none is defined are removed, and `kept` says which remain. Elsewhere an undefined value
 * becomes the curve's last one, or 0 if it has had none since a multiple of `run` places. */
void sim_curves_complete(sim_curves *curves, size_t run, bool *kept);

/* What the test gives at each distance. */
enum {
    SIM_BAND_MEAN,
    SIM_BAND_LOWER,
    SIM_BAND_UPPER,
    SIM_BAND_POINTWISE_LOWER,
    SIM_BAND_POINTWISE_UPPER,
    SIM_BAND_OUTSIDE, /* 1 where the observed curve is above the global envelope, and -1 below */
    SIM_BANDS,
};

typedef struct {
    double level;            /* given: the chance of rejecting a true model, below 1 */
    double *band[SIM_BANDS]; /* given: room for the curves' length */
    double p, pointwise_level;
} sim_rank_test;

/* Runs the test, and fills in its bands, p-value and pointwise level. The curves must be complete,
 * and at least two. */
bool sim_rank_curves(const sim_curves *curves, sim_rank_test *test, size_t threads, sim_error *err);

#endif
