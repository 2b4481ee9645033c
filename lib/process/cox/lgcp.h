/* A Gaussian random field, and the log-Gaussian Cox process, whose intensity is its exponential
 * (Møller, Syversveen and Waagepetersen 1998). The field's random part is constant on each pixel,
 * but its mean need not be. */
#ifndef SIM_PROCESS_COX_LGCP_H
#define SIM_PROCESS_COX_LGCP_H

#include "field/field.h"
#include "process/conditioning.h"
#include "process/cox/covariance.h"

enum { SIM_LGCP_LAMBDA_CHANNEL = 1 };

typedef struct {
    sim_covariance covariance;
    sim_field *mean; /* borrowed; the models set its value for missing pixels */
    size_t pixels[2];
} sim_grf;

/* A model whose replicates are images of the field. */
sim_model *sim_grf_model(const sim_grf *grf, sim_window *window, sim_error *err);
/* A model of the Cox process. With `save_lambda`, each replicate's intensity goes to
 * SIM_LGCP_LAMBDA_CHANNEL. */
sim_model *sim_lgcp_model(const sim_grf *grf, sim_condition condition, bool save_lambda,
                          sim_window *window, sim_error *err);

#endif
