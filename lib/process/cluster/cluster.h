/* Neyman-Scott cluster processes. Parents are Poisson with intensity kappa over the whole plane. A
 * parent at c has Poisson offspring with intensity mu(u) k(u - c), and only those are kept. */
#ifndef SIM_PROCESS_CLUSTER_CLUSTER_H
#define SIM_PROCESS_CLUSTER_CLUSTER_H

#include "process/cluster/family.h"
#include "process/cluster/kernel.h"
#include "process/conditioning.h"

typedef enum {
    SIM_BKBC,  /* near parents are drawn directly, and far ones found from their offspring */
    SIM_BK,    /* all are found from their offspring */
    SIM_NAIVE, /* all are drawn directly, and there are none beyond a margin */
} sim_cluster_algorithm;

typedef enum { SIM_NO_LAMBDA, SIM_SAVE_LAMBDA, SIM_ONLY_LAMBDA } sim_lambda_use;

typedef struct {
    sim_intensity kappa, mu;
    const sim_record *parents; /* if not NULL, these stand in for kappa; borrowed */
    sim_kernel kernel;

    sim_cluster_algorithm algorithm;
    double margin;     /* of the naive algorithm, which also serves if kappa has no bound */
    double poisthresh; /* it gives way to SIM_BKBC if the pair correlation is this close to 1 */

    sim_condition condition;
    sim_saving saving;
    sim_lambda_use lambda; /* the random intensity goes to SIM_LAMBDA_CHANNEL, or is the result */
    size_t pixels[2];      /* its columns and rows */
} sim_cluster;

sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err);

#endif
