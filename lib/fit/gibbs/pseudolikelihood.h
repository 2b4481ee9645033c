/* Maximum pseudolikelihood for a Gibbs model, with the border correction. */
#ifndef SIM_FIT_GIBBS_PSEUDOLIKELIHOOD_H
#define SIM_FIT_GIBBS_PSEUDOLIKELIHOOD_H

#include "fit/gibbs/family.h"
#include "fit/trend.h"
#include "process/gibbs/interaction/pattern.h"

typedef struct {
    const sim_gibbs_family *family;
    sim_trend trend;
    const sim_window *window;
    const sim_window *region; /* the window, eroded by the family's reach */
    sim_sites sites;
} sim_gibbs_data;

typedef struct {
    double distances[SIM_MAX_COEFFICIENTS]; /* one for each range */
    /* The intercept and the trend's; for each type but the first, the log of its beta over the
     * first's; and the family's, where -Inf means a factor of 0. A type's error is that of the log
     * of its own beta. */
    double coefficient[SIM_MAX_COEFFICIENTS], se[SIM_MAX_COEFFICIENTS];
    double log_pseudolikelihood;
    double peak; /* the greatest beta times trend */
    bool converged;
} sim_gibbs_fit;

/* It puts the sites in another order. `doubts` gets the reasons why the fit is unsound, if it is.
 * Whether the fitted process exists is left to the caller. */
bool sim_fit_gibbs(sim_gibbs_data *data, size_t threads, sim_gibbs_fit *fit, sim_buffer *doubts,
                   sim_error *err);

/* The same at fit->distances, for sites in order of y. A rough fit has no standard errors. */
bool sim_fit_gibbs_at(const sim_gibbs_data *data, bool rough, sim_gibbs_fit *fit,
                      sim_buffer *doubts, sim_error *err);

#endif
