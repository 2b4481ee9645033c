/* What every process of parents and offspring has in common. A replicate is a sum of independent
 * parts, which stream unless the parents must be traced. The points are the same either way. */
#ifndef SIM_PROCESS_CLUSTER_FAMILY_H
#define SIM_PROCESS_CLUSTER_FAMILY_H

#include "field/majorant.h"
#include "process/model.h"

/* The work of drawing a parent, in units of the work of drawing one offspring. */
#define SIM_PARENT_COST 3

enum { SIM_PARENTS_CHANNEL = 1, SIM_LAMBDA_CHANNEL = 2 };

/* Which parents go to SIM_PARENTS_CHANNEL. If any do, the points get a `parent` column. */
typedef enum {
    SIM_SAVE_NO_PARENTS,
    SIM_SAVE_PARENTS_WITH_OFFSPRING,
    SIM_SAVE_ALL_PARENTS
} sim_saving;

/* The blocks that clusters are appended to. */
typedef struct {
    sim_block *points;
    sim_block *parents; /* or NULL. If not, a point's last column is its parent's row, from 0 */
} sim_cluster_rows;

/* The base of a model of parents and offspring, which embeds it as its first member. */
typedef struct sim_family sim_family;
struct sim_family {
    sim_model model;
    /* Appends one of model.parts parts. */
    bool (*draw_part)(const sim_family *family, sim_part *part, sim_cluster_rows clusters,
                      sim_error *err);
    sim_saving saving;
    const sim_record *given;   /* the parents, if they are not drawn */
    sim_window *parent_window; /* borrowed: where parents are drawn, or NULL */
};

/* Appends an offspring, setting only its x and y, and its parent's row. */
static inline bool sim_cluster_rows_add(sim_cluster_rows clusters, sim_point at, size_t parent,
                                        sim_error *err)
{
    if (!sim_block_push_xy(clusters.points, at.x, at.y, err))
        return false;
    if (clusters.parents)
        clusters.points->column[clusters.points->width - 1][clusters.points->rows - 1] =
            (double)parent;
    return true;
}

/* Appends parents, once their offspring have been added. */
static inline bool sim_cluster_rows_add_parents(sim_cluster_rows clusters, sim_rows parents,
                                                sim_error *err)
{
    return !clusters.parents || parents.count == 0 ||
           sim_block_append(clusters.parents, parents, err);
}

/* Drops the parents that are not kept, with their offspring. */
bool sim_cluster_rows_retain(sim_cluster_rows clusters, const bool *keep, sim_error *err);

/* Thins the offspring from row `first` on, a block of them at most. They were drawn at mu's peak
 * rate, with no regard to the window. Those outside it go, and each of the rest stays with
 * probability mu/peak. */
bool sim_offspring_thin(const sim_majorant *mu, sim_rng *rng, sim_block *points, size_t first,
                        sim_error *err);

/* Makes a majorant of kappa on the window's bounding box, grown by a margin. It must be freed even
 * if this fails. */
bool sim_parents_around(sim_majorant *parents, sim_intensity kappa, const sim_window *window,
                        double margin, sim_error *err);
/* The same on any region. It takes the caller's use of the region over, and fails if that is NULL.
 */
bool sim_parents_within(sim_majorant *parents, sim_intensity kappa, sim_window *region,
                        sim_error *err);

/* Adds the column `parent` if parents are saved, and sets the model's `fill` or `begin`. The
 * model's head must have all its other columns already. */
bool sim_family_start(sim_family *family, sim_error *err);

/* Sets the expected count, effort and parts of a model whose parents all come from one majorant. A
 * parent has `made` offspring on average before thinning by mu, and `kept` after it. */
void sim_family_estimate(sim_family *family, const sim_majorant *parents, double made, double kept);
/* Fills an empty block with one part's share of the Poisson parents under a majorant. */
bool sim_family_draw_parents(const sim_family *family, const sim_majorant *parents, sim_rng *rng,
                             sim_block *out, sim_error *err);

/* One part's share of the given parents. */
sim_rows sim_family_given_parents(const sim_family *family, const sim_part *part);
/* Sets the effort and parts of a model with given parents, each of which has `made` offspring on
 * average before thinning. */
void sim_family_plan_given(sim_family *family, double made);

/* Replaces `clusters`, whose points are to have `width` columns, with all of a replicate's
 * parts. */
bool sim_family_gather(const sim_family *family, sim_key key, size_t width,
                       sim_cluster_rows clusters, sim_error *err);
/* Sends off the parents that are to be saved, and numbers them from 1 in the points. It takes the
 * parents' block over. */
bool sim_family_save(const sim_family *family, sim_sink *sink, sim_cluster_rows clusters,
                     sim_error *err);

#endif
