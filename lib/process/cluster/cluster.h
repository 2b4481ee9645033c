/* Neyman-Scott cluster processes. Parents are Poisson with intensity kappa over the whole plane. A
 * parent at c has Poisson offspring with intensity mu(u) k(u - c), and only those are kept. */
#ifndef SIM_PROCESS_CLUSTER_CLUSTER_H
#define SIM_PROCESS_CLUSTER_CLUSTER_H

#include "field/envelope.h"
#include "process/cluster/kernel.h"
#include "process/model.h"

typedef struct {
    sim_intensity kappa, mu;
    sim_kernel kernel;
} sim_cluster;

sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err);

#endif
