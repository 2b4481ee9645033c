/* The second step in fitting a cluster or log-Gaussian Cox process, once its intensity is known:
 * minimum contrast on K, or Palm likelihood. */
#ifndef SIM_FIT_CLUSTER_H
#define SIM_FIT_CLUSTER_H

#include "core/buffer.h"
#include "field/field.h"
#include "fit/second_order.h"

typedef enum { SIM_CONTRAST, SIM_PALM } sim_cluster_method;

typedef struct {
    sim_cox_family family;
    sim_cluster_method method;
    double rmin, rmax; /* the distances that count; an rmax of 0 means a summary's default */
    double q;          /* the contrast is between these powers of K */
} sim_cluster_options;

typedef struct {
    sim_clustering clustering; /* in the Poisson limit, a strength of 0 and a scale of NaN */
    double rmax;
} sim_cluster_fit;

/* `lambda` is the fitted intensity, or NULL if that is constant. `doubts` gets the reasons why the
 * fit is unsound, if it is. */
bool sim_fit_cluster(const sim_cluster_options *options, const sim_record *pattern,
                     const sim_field *lambda, size_t threads, sim_cluster_fit *fit,
                     sim_buffer *doubts, sim_error *err);

/* For Palm's likelihood. Sets exposure[k], for k from 1, to the sum over the points of the
 * intensity's mean on the ring from r[k - 1] to r[k] about each, taking it as 0 outside the window.
 * The distances run evenly from 0. */
void sim_palm_exposure(const sim_record *pattern, const sim_field *lambda, const double *r,
                       size_t count, double *exposure);

#endif
