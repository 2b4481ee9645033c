/* Random labelling: the places stay, and the marks are dealt out again within each group. */
#ifndef SIM_PROCESS_ALTER_LABEL_H
#define SIM_PROCESS_ALTER_LABEL_H

#include "geom/index/tile_index.h"
#include "process/model.h"

/* All that it points to is borrowed. */
typedef struct {
    /* The marks that move, as one. With none named, all do; or with labels, `type` takes them. */
    sim_strings columns;
    const double *labels; /* cells to deal out instead of the marks, or NULL */
    size_t label_count;
    bool replace; /* draws with replacement, instead of permuting */

    /* At most one of these gives the groups. The last two go by a segment's midpoint. */
    const char *group_column;
    const sim_tile_index *group_tiles;
    const sim_image *group_image;
} sim_labelling;

/* The pattern is borrowed, with its rows. */
sim_model *sim_label_model(const sim_labelling *labelling, const sim_record *pattern,
                           sim_error *err);

#endif
