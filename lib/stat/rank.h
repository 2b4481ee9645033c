/* Envelopes of simulated curves, and the global test by extreme rank length of Myllymäki, Mrkvička,
 * Grabarnik, Seijo and Hahn (2017). */
#ifndef SIM_STAT_RANK_H
#define SIM_STAT_RANK_H

#include "geom/record.h"

/* The observed curve, and then the simulated ones. It starts as {0}, and is given a length. */
typedef struct {
    size_t length;
    SIM_VECTOR(double *) curves;
    sim_arena values;
} sim_curves;

/* Appends a copy of a curve. Where it is NaN it keeps its last value, or is 0 if it has had none. A
 * NULL curve is undefined everywhere. */
bool sim_curves_add(sim_curves *curves, const double *values, sim_error *err);
void sim_curves_free(sim_curves *curves);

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

/* Runs the test, and fills in its bands, p-value and pointwise level. There must be at least one
 * simulated curve. */
bool sim_rank_curves(const sim_curves *curves, sim_rank_test *test, size_t threads, sim_error *err);

#endif
