/* Random labelling: the locations stay, and the marks are permuted or resampled within each
 * group. */
#ifndef SIM_PROCESS_ALTER_LABEL_H
#define SIM_PROCESS_ALTER_LABEL_H

#include "geom/index/tile_index.h"
#include "process/model.h"

/* The options of a random labelling. All that they point to is borrowed. */
typedef struct {
    /* The columns of marks that move, and stay together. With none named, all marks move; or if
     * there are `labels`, those go to the column `type`. */
    sim_strings columns;
    const double *labels; /* cells to assign in place of the pattern's marks, or NULL */
    size_t label_count;
    bool replace; /* draws with replacement, instead of permuting */

    /* At most one of these gives the groups: by a mark, by tile, or by the value of a pixel. A
     * segment's tile or pixel is that of its midpoint. */
    const char *group_column;
    const sim_tile_index *group_tiles;
    const sim_image *group_image;
} sim_labelling;

/* A model whose replicates are relabellings of the pattern, which is borrowed with its rows. */
sim_model *sim_label_model(const sim_labelling *labelling, const sim_record *pattern,
                           sim_error *err);

#endif
