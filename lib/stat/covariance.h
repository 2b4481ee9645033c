/* The set covariance of a polygon or a mask: the area that it has in common with a shifted copy of
 * itself, worked out exactly for one shift at a time. */
#ifndef SIM_STAT_COVARIANCE_H
#define SIM_STAT_COVARIANCE_H

#include "stat/boundary.h"

/* It starts as {0}. */
typedef struct {
    const sim_boundary *boundary;
    double *swept; /* by edge: the integral of x dy along its ring, up to its start */
    SIM_VECTOR(struct sim_closed_ring) rings;
    struct sim_run_strip *strips; /* by run of edges */
    uint64_t *bits; /* instead of those, for a mask with many edges: its rows of pixels */
    size_t words;   /* in a row */
} sim_set_covariance;

/* It borrows the boundary, and must be freed even if this fails. */
bool sim_set_covariance_init(sim_set_covariance *self, const sim_boundary *boundary,
                             sim_error *err);
void sim_set_covariance_free(sim_set_covariance *self);

/* The common area, as a share of the window's. A mask must be shifted by whole pixels. What this
 * cost, in steps of about the cost of comparing two boxes, is added to `work`. */
double sim_set_covariance_at(const sim_set_covariance *self, sim_point shift, double *work);

#endif
