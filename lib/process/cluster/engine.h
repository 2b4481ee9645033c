/* The cluster engine has no edge effect and no truncation, and its cost does not grow with the
 * scale. Like Baddeley and Chang (2023), it splits the parents by their distance from the window.
 *
 * Parents within a margin of the window's bounding box are drawn directly, with all their
 * offspring. For a window that fills little of its box, the margin follows the window itself.
 *
 * Parents beyond the margin are found from their offspring, so only those with some in the window
 * are ever made (the idea of Brix and Kendall 2002). Give every offspring a uniform rank. Draw a
 * candidate in the window, then its parent, then its siblings, and keep the cluster if no sibling
 * in the window outranks the candidate. By the Slivnyak-Mecke formula each cluster then comes
 * exactly once.
 *
 * Such a parent is more than the margin from any candidate, so only that tail of the kernel is
 * sampled. The margin is chosen for the least work, and may leave no parents to draw directly.
 *
 * A torus has no outside, so there all parents are drawn directly. */
#ifndef SIM_PROCESS_CLUSTER_ENGINE_H
#define SIM_PROCESS_CLUSTER_ENGINE_H

#include "process/cluster/cluster.h"
#include "process/cluster/shot.h"
#include "random/poisson.h"

typedef struct {
    sim_family family;
    sim_cluster cluster;
    sim_majorant offspring; /* of mu, on the window */
    sim_majorant direct; /* of kappa within the margin; no window if no parent is drawn directly */
    double kappa_max;    /* kappa's bound everywhere; 0 if no parent is beyond the margin */
    double tail;         /* the probability of a displacement beyond the margin */

    double boost, tilt;       /* for a fixed count; see fixed_count.c. The boost multiplies mu */
    sim_poisson_sampler size; /* of a cluster before thinning, at the boost times mu's peak */
    double trial_effort;      /* the work of one replicate, or of one trial for a fixed count */
    sim_image *mu;            /* mu at each pixel, if the random intensity is wanted */
} sim_cluster_engine;

/* The number of columns of traced points: the coordinates, and the parent. */
static inline size_t sim_traced_width(const sim_cluster_engine *engine)
{
    return engine->cluster.kernel.dim + 1;
}

/* Each appends the offspring in the window of one part's share of some parents: those within the
 * margin, those that the user gave, and those beyond the margin. */
bool sim_cluster_direct(const sim_cluster_engine *engine, sim_part *part, sim_cluster_rows clusters,
                        sim_error *err);
bool sim_cluster_given(const sim_cluster_engine *engine, sim_part *part, sim_cluster_rows clusters,
                       sim_error *err);
bool sim_cluster_brix_kendall(const sim_cluster_engine *engine, sim_part *part,
                              sim_cluster_rows clusters, sim_error *err);

/* Appends the parents beyond the margin that have no offspring in the window. They are independent
 * of the other parents. */
bool sim_cluster_childless(const sim_cluster_engine *engine, sim_rng *rng, sim_shots *shots,
                           sim_error *err);

/* Fails if the fixed count is so far above the mean that the trials have no real chance. */
bool sim_cluster_check_count(const sim_cluster_engine *engine, sim_error *err);
/* Sets engine->tilt, from a pilot run, so that the fixed count is a likely one. */
bool sim_cluster_choose_tilt(sim_cluster_engine *engine, sim_error *err);
/* Replaces `clusters` with one replicate that has the fixed count. Fails if the trials run out. */
bool sim_cluster_fixed_count(const sim_cluster_engine *engine, sim_key key,
                             sim_cluster_rows clusters, sim_error *err);

/* Makes the model hold each replicate in memory, as a fixed count and the random intensity need. */
void sim_cluster_make_buffered(sim_cluster_engine *engine);

#endif
