/* The product shot-noise Cox process (Jalilian, Guan, Mateu and Waagepetersen 2015). Each type has
 * Poisson parents v, and type i has the random intensity
 *
 *     lambda_i(u) * sum of k_i(u - v) / kappa_i * product over the other types j of E_ji(u),
 *     E_ji(u) = exp(-kappa_j alpha_ji / k_j(0)) * product of 1 + alpha_ji k_j(u - v) / k_j(0). */
#ifndef SIM_PROCESS_COX_PSNCP_H
#define SIM_PROCESS_COX_PSNCP_H

#include "field/majorant.h"
#include "process/cluster/kernel.h"
#include "process/model.h"

typedef struct {
    double name; /* the type's name, as a cell */
    sim_intensity lambda;
    double kappa;
    sim_kernel kernel;
} sim_psncp_type;

/* The arrays are borrowed. */
typedef struct {
    const sim_psncp_type *types;
    size_t count;
    const double *alpha; /* [j * count + i] is the effect of j's parents on i; above -1 */
    double threshold;    /* the share of a kernel's mass whose mean may stand in for it */
} sim_psncp;

/* A model of the process in a planar window. Fails if a kernel is infinite at 0. */
sim_model *sim_psncp_model(const sim_psncp *psncp, sim_window *window, sim_error *err);

#endif
