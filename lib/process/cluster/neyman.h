/* Poisson cluster processes with any law for a cluster. Parents are drawn within a margin of the
 * window's bounding box, so the result is exact if no offspring goes farther than that. */
#ifndef SIM_PROCESS_CLUSTER_NEYMAN_H
#define SIM_PROCESS_CLUSTER_NEYMAN_H

#include "process/cluster/family.h"

typedef struct {
    const char *name;
    const sim_field *field;
} sim_neyman_mark;

/* The plain fields may be random, and see the parent as x and y. All are borrowed. */
typedef struct {
    sim_intensity kappa;
    double margin;
    sim_saving saving;

    /* One of these: the count is Poisson with a mean that is taken at the offspring, or is drawn.
     */
    sim_intensity mu;
    const sim_field *size;

    /* Offspring are uniform in a disc, whose radius is drawn once for the cluster. If that is NULL,
     * each has its own displacement. */
    const sim_field *radius, *step[2];

    const sim_neyman_mark *marks;
    size_t mark_count;
} sim_neyman;

sim_model *sim_neyman_model(const sim_neyman *neyman, sim_window *window, sim_error *err);

/* A parent stays as it is, or with probability p2 becomes two points, r apart and centred on it. */
sim_model *sim_gauss_poisson_model(sim_intensity kappa, double r, double p2, sim_saving saving,
                                   sim_window *window, sim_error *err);

#endif
