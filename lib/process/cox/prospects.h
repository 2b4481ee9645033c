/* Whether the trials for a log-Gaussian Cox process's fixed count have any real chance, judged from
 * those that have failed. Trials are independent, so stopping does not bias the ones that succeed.
 */
#ifndef SIM_PROCESS_COX_PROSPECTS_H
#define SIM_PROCESS_COX_PROSPECTS_H

#include "process/cox/gaussian.h"

/* The caller sets the first four members, and the rest start at 0. */
typedef struct {
    const sim_gaussian *field;
    double peak;   /* the highest mean intensity of a pixel */
    double extent; /* a bound on the area of the region that is to hold the count */
    size_t max_trials;

    size_t trials;
    double mass;                         /* the mean of the trials' masses in the region */
    double log_mean, log_sum_of_squares; /* of their logarithms, about that mean */
} sim_prospects;

/* Records a trial that failed, whose intensity had about this mass in the region. */
void sim_prospects_add(sim_prospects *prospects, double mass);
bool sim_prospects_hopeless(const sim_prospects *prospects, double count);

#endif
