/* The majorant of a trend that is raised to a power. */
#ifndef SIM_PROCESS_GIBBS_MH_TEMPER_H
#define SIM_PROCESS_GIBBS_MH_TEMPER_H

#include "field/majorant.h"

/* Builds the majorant of the field `power`, which is (trend / scale)^alpha, with a scale that keeps
 * it from overflowing or vanishing. If alpha is 1 it is the trend's own, and `power` stays NULL.
 * The caller frees both, even if this fails. */
bool sim_temper(sim_intensity trend, double alpha, sim_window *domain, sim_majorant *majorant,
                sim_field **power, double *scale, sim_error *err);

#endif
