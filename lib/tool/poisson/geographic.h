/* The note for those who sample longitude and latitude as if they were flat. */
#ifndef SIM_TOOL_POISSON_GEOGRAPHIC_H
#define SIM_TOOL_POISSON_GEOGRAPHIC_H

#include "process/poisson/independent.h"
#include "tool/job.h"

/* Names `geographic` if the place came from a FeatureCollection that looks geographic, and points
 * that are uniform in its coordinates would be more than 1% uneven on the ground. */
void sim_suggest_geographic(const sim_job *job, const sim_independent *spec, const sim_error *err);

#endif
