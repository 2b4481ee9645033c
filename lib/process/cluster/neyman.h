/* Poisson cluster processes with any law for a cluster. Parents are drawn within a margin of the
 * window's bounding box, so the result is exact if no offspring goes farther than that. */
#ifndef SIM_PROCESS_CLUSTER_NEYMAN_H
#define SIM_PROCESS_CLUSTER_NEYMAN_H

#include "process/cluster/family.h"

/* A named value that is drawn for each offspring. */
typedef struct {
    const char *name;
    const sim_field *field;
} sim_neyman_mark;

/* The members of type sim_field may be random, and see the parent's place as x and y. All are
 * borrowed. */
typedef struct {
    sim_intensity kappa;
    const sim_record *parents; /* if not NULL, these stand in for kappa and the margin */
    double margin;
    sim_saving saving;

    /* Just one of these is set. A cluster's size is Poisson, with a mean mu that is evaluated at
     * the offspring; or it is drawn from `size`. */
    sim_intensity mu;
    const sim_field *size;

    /* Offspring are uniform in a disc, whose `radius` is drawn once for the cluster. If that is
     * NULL, each is displaced along x and y by its own draw of `step`. */
    const sim_field *radius, *step[2];

    /* These are drawn first. The steps, the marks and later ones see them as columns after x and y.
     */
    const sim_neyman_mark *lets;
    size_t let_count;

    const sim_neyman_mark *marks;
    size_t mark_count;
} sim_neyman;

/* A model of the process in a planar window. Warns if many offspring go beyond the margin. */
sim_model *sim_neyman_model(const sim_neyman *neyman, sim_window *window, sim_error *err);

/* The Gauss-Poisson process. A parent stays as it is, or with probability p2 becomes two points, r
 * apart and centred on it. */
sim_model *sim_gauss_poisson_model(sim_intensity kappa, double r, double p2, sim_saving saving,
                                   sim_window *window, sim_error *err);

#endif
