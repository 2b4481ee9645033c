/* The K functions of cluster and log-Gaussian Cox processes. */
#ifndef SIM_FIT_SECOND_ORDER_H
#define SIM_FIT_SECOND_ORDER_H

#include "process/cluster/kernel.h"
#include "process/cox/covariance.h"

typedef struct {
    bool gaussian;             /* log-Gaussian Cox, and not a cluster process */
    sim_covariance covariance; /* if so; its variance and scale are unused */
    sim_kernel_kind kernel;    /* if not */
    const sim_bessel *bessel;  /* from sim_vargamma_difference, for that kernel */
} sim_cox_family;

/* The table of the tail of the distance between two siblings. It lives in the arena. */
const sim_bessel *sim_vargamma_difference(double nu, sim_arena *arena, sim_error *err);

typedef struct {
    double strength; /* 1 / kappa, or the field's variance; 0 gives a Poisson process */
    double scale;
} sim_clustering;

/* K(r) - pi r^2, at distances that rise from 0 in steps that are short beside the scale. */
void sim_excess_k(const sim_cox_family *family, sim_clustering clustering, const double *r,
                  size_t count, double *excess);

#endif
