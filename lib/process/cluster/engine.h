/* The cluster engine has no edge effect and no truncation, and its cost does not grow with the
 * scale. Like Baddeley and Chang (2023), it treats near and far parents differently.
 *
 * Near parents lie in the window's bounding box, grown by a margin. They are drawn directly, with
 * all their offspring.
 *
 * Far parents are found from their offspring, so only those with some in the window are ever made
 * (the idea of Brix and Kendall 2002). Give every offspring a uniform rank. Draw a candidate in the
 * window, then its parent, then its siblings, and keep the cluster if no sibling in the window
 * outranks the candidate. By the Slivnyak-Mecke formula each cluster then comes exactly once.
 *
 * A far parent is more than the margin away, so only that tail of the kernel gives candidates. The
 * margin is chosen for the least work, and may leave no near parents at all. */
#ifndef SIM_PROCESS_CLUSTER_ENGINE_H
#define SIM_PROCESS_CLUSTER_ENGINE_H

#include "process/cluster/cluster.h"
#include "process/cluster/shot.h"

enum { SIM_TRACED_WIDTH = 3 }; /* x, y and parent */

typedef struct {
    sim_family family;
    sim_cluster cluster;
    sim_majorant offspring; /* of mu, on the window */
    sim_majorant near;      /* of kappa; its window is NULL if no parent is near */
    double kappa_max;       /* on the plane; 0 if there are no far parents */
    double tail;            /* the probability of a displacement beyond the margin */

    double boost, tilt; /* for a fixed count; see fixed.c. The boost multiplies mu */
    double trial_effort;
    sim_image *mu; /* for the random intensity */
} sim_cluster_engine;

/* Each appends the offspring in the window of the part's share of the parents. */
bool sim_cluster_near(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                      sim_error *err);
bool sim_cluster_given(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                       sim_error *err);
bool sim_cluster_far(const sim_cluster_engine *engine, sim_part *part, sim_brood brood,
                     sim_error *err);

/* Appends the far parents that have no offspring in the window, which are independent of the rest.
 */
bool sim_cluster_barren(const sim_cluster_engine *engine, sim_rng *rng, sim_shots *shots,
                        sim_error *err);

/* Sets the tilt. */
bool sim_cluster_aim(sim_cluster_engine *engine, sim_error *err);
/* As sim_family_gather, under the condition. */
bool sim_cluster_fixed(const sim_cluster_engine *engine, sim_key key, sim_brood brood,
                       sim_error *err);

/* Makes the model build each replicate whole, as a fixed count and the random intensity need. */
void sim_cluster_make_whole(sim_cluster_engine *engine);

#endif
