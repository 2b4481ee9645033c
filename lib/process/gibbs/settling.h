/* Whether a Markov chain of point patterns has settled, judged from readings of its state at equal
 * intervals. Such tests can show that a chain is not in equilibrium, but never that it is. */
#ifndef SIM_PROCESS_GIBBS_SETTLING_H
#define SIM_PROCESS_GIBBS_SETTLING_H

#include "geom/window/window.h"

/* For a run of a given length: readings of the count, over its last three quarters. */
typedef struct {
    uint64_t next, stride, middle; /* in steps: the next reading, their spacing, and half the run */
    double last;
    struct {
        bool begun;
        double first, squares; /* the first reading, and the sum of the squared changes since */
    } since[2];                /* from a quarter of the run, and from its middle */
} sim_drift;

/* Plans the readings for a run of `steps` steps that ends at step `end`. */
sim_drift sim_drift_over(uint64_t steps, uint64_t end);
/* Takes the reading that is due at drift->next. */
void sim_drift_read(sim_drift *drift, double count);
/* "rising" or "falling" if the count has drifted by more than chance allows, and otherwise NULL.
 * `attracts` is whether the count may vary more than a Poisson one. */
const char *sim_drift_verdict(const sim_drift *drift, bool attracts);

enum { SIM_CENSUSES = 64, SIM_CENSUS_BINS = 256 };

/* For a run of any length: censuses of the points by cell and type. Cells are
 * hashed into bins, which adds independent counts together and so keeps their autocorrelation. */
typedef struct {
    uint64_t next, stride; /* in steps: the next census, and their spacing */
    const sim_window *domain;
    double density; /* cells per unit length */
    size_t size;
    uint32_t counts[SIM_CENSUSES][SIM_CENSUS_BINS];
} sim_settling;

/* For about `count` points that interact within `radius`, and a census every `stride` steps at
 * first. The caller frees the result, which is NULL on failure. */
sim_settling *sim_settling_new(const sim_window *domain, double radius, double count,
                               uint64_t stride, sim_error *err);
/* Counts a point in the census that is due at settling->next. */
void sim_settling_count(sim_settling *settling, const double *at, size_t type);
/* Ends that census, and schedules the next. */
void sim_settling_advance(sim_settling *settling);
/* How far the total count has risen, from the middle third of the run to the last, in its own
 * standard deviations. Steady drift gives nearly 4. It is 0 if the run is too short to tell. */
double sim_settling_rise(const sim_settling *settling);
/* Whether the run so far is some twenty relaxation times long, and its count is level. */
bool sim_has_settled(const sim_settling *settling);

/* A chain that stopped as soon as it passed a test would favour the states that pass. So it goes on
 * to this multiple of its length, which is enough to forget them. */
#define SIM_SETTLING_OVERRUN (4.0 / 3)

#endif
