/* Stationary, isotropic covariances. With z = r/scale, the correlations are those listed. */
#ifndef SIM_PROCESS_COX_COVARIANCE_H
#define SIM_PROCESS_COX_COVARIANCE_H

#include "core/bessel.h"
#include "core/memory.h"

typedef enum {
    SIM_EXPONENTIAL, /* exp(-z) */
    SIM_GAUSS,       /* exp(-z^2) */
    SIM_STABLE,      /* exp(-z^alpha) */
    SIM_GENCAUCHY,   /* (1 + z^alpha)^(-beta/alpha) */
    SIM_MATERN,      /* t^nu K_nu(t) / (2^(nu-1) Gamma(nu)), where t = z sqrt(2 nu) */
} sim_covariance_kind;

typedef struct {
    sim_covariance_kind kind;
    double variance, scale;
    double alpha, beta, nu; /* NaN unless the kind has them */
    const sim_bessel *bessel;
} sim_covariance;

/* Checks the parameters that the caller has set, and for SIM_MATERN makes a table in the arena. */
bool sim_covariance_init(sim_covariance *covariance, sim_arena *arena, sim_error *err);

/* The correlation at distance r, which is 1 at 0. */
double sim_correlation(const sim_covariance *covariance, double r);

#endif
