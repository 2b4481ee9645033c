/* Neyman-Scott cluster processes. Parents are Poisson with intensity kappa over the whole plane, or
 * all space, or on a torus. A parent at c has Poisson offspring with intensity mu(u) k(u - c), and
 * only those are kept. */
#ifndef SIM_PROCESS_CLUSTER_CLUSTER_H
#define SIM_PROCESS_CLUSTER_CLUSTER_H

#include "process/cluster/family.h"
#include "process/cluster/kernel.h"
#include "process/conditioning.h"

typedef enum {
    SIM_BKBC,  /* parents within a margin are drawn directly, the rest as for SIM_BK */
    SIM_BK,    /* Brix and Kendall: every parent is found from its offspring */
    SIM_NAIVE, /* parents are drawn directly, and there are none beyond a margin */
} sim_cluster_algorithm;

/* Whether the random intensity is left out, sent to SIM_LAMBDA_CHANNEL, or is itself the result. */
typedef enum { SIM_NO_LAMBDA, SIM_SAVE_LAMBDA, SIM_ONLY_LAMBDA } sim_lambda_use;

typedef struct {
    sim_intensity kappa, mu;
    const sim_record *parents; /* if not NULL, these stand in for kappa; borrowed */
    sim_kernel kernel;         /* in the window's dimension */
    bool periodic;             /* parents lie in the window, a box, and offspring wrap round it */

    sim_cluster_algorithm algorithm;
    double margin;     /* for SIM_NAIVE, which also serves if kappa has no bound */
    double poisthresh; /* SIM_NAIVE yields to SIM_BKBC if the pair correlation is this near 1 */

    sim_condition condition;
    sim_saving saving;
    sim_lambda_use lambda;
    size_t pixels[2]; /* the columns and rows of the random intensity's image */
} sim_cluster;

/* A model of the process in a planar window or a three-dimensional box. The random intensity needs
 * a planar window that is not periodic. It copies `cluster`, but not what that points to. */
sim_model *sim_cluster_model(const sim_cluster *cluster, sim_window *window, sim_error *err);

#endif
