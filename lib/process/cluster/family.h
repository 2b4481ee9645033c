/* What every process of parents and offspring has in common. A replicate is a sum of independent
 * parts, which stream unless the parents must be traced. The points are the same either way. */
#ifndef SIM_PROCESS_CLUSTER_FAMILY_H
#define SIM_PROCESS_CLUSTER_FAMILY_H

#include "field/majorant.h"
#include "process/model.h"

/* The work of a parent, with an offspring as 1. */
#define SIM_PARENT_COST 3

enum { SIM_PARENTS_CHANNEL = 1, SIM_LAMBDA_CHANNEL = 2 };

/* Which parents go to SIM_PARENTS_CHANNEL. If any do, the points get a `parent` column. */
typedef enum {
    SIM_SAVE_NO_PARENTS,
    SIM_SAVE_PARENTS_WITH_OFFSPRING,
    SIM_SAVE_ALL_PARENTS
} sim_saving;

typedef struct {
    sim_block *points;
    sim_block *parents; /* or NULL. If not, a point's last column is its parent's row, from 0 */
} sim_brood;

/* A model embeds this first. */
typedef struct sim_family sim_family;
struct sim_family {
    sim_model model;
    /* Appends one of model.parts parts. */
    bool (*breed)(const sim_family *family, sim_part *part, sim_brood brood, sim_error *err);
    sim_saving saving;
    const sim_record *given; /* the parents, if they are not drawn */
    sim_window *home;        /* borrowed: where parents are drawn, or NULL */
};

/* Appends a point of which only the place and the parent are set. */
static inline bool sim_brood_add(sim_brood brood, sim_point at, size_t parent, sim_error *err)
{
    if (!sim_block_push_xy(brood.points, at.x, at.y, err))
        return false;
    if (brood.parents)
        brood.points->column[brood.points->width - 1][brood.points->rows - 1] = (double)parent;
    return true;
}

/* Appends parents, once their offspring have been added. */
static inline bool sim_brood_list(sim_brood brood, sim_rows parents, sim_error *err)
{
    return !brood.parents || parents.count == 0 || sim_block_append(brood.parents, parents, err);
}

/* Drops the parents that are not kept, with their offspring. */
bool sim_brood_prune(sim_brood brood, const bool *keep, sim_error *err);

/* Thins the points from `first` on, of which there is a block at most. They were made for the peak
 * of mu, all over the plane, and are left with its local value, in its window. */
bool sim_offspring_thin(const sim_majorant *mu, sim_rng *rng, sim_block *points, size_t first,
                        sim_error *err);

/* An envelope of kappa on the window's bounding box, grown by a margin. It must be freed anyway. */
bool sim_parents_around(sim_majorant *parents, sim_intensity kappa, const sim_window *window,
                        double margin, sim_error *err);

/* Once the head has its other columns: adds `parent` if need be, and sets `fill` or `begin`. */
bool sim_family_start(sim_family *family, sim_error *err);

/* Sizes a model whose parents all come from one envelope. Each is given `made` offspring on
 * average, of which `kept` would remain if the window were the plane. */
void sim_family_size(sim_family *family, const sim_majorant *parents, double made, double kept);
/* Fills an empty block with one part's share of such parents. */
bool sim_family_draw_parents(const sim_family *family, const sim_majorant *parents, sim_rng *rng,
                             sim_block *out, sim_error *err);

/* Replaces the brood, whose points are to have `width` columns, with all of a replicate's parts. */
bool sim_family_gather(const sim_family *family, sim_key key, size_t width, sim_brood brood,
                       sim_error *err);
/* Sends off the parents that are to be saved, and numbers them from 1 in the points. It takes the
 * parents' block over. */
bool sim_family_save(const sim_family *family, sim_sink *sink, sim_brood brood, sim_error *err);

#endif
