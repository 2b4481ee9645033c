/* Independent points whose density is an image's. The image serves one replicate, and may have far
 * more pixels than there will be points, so it is summed in place rather than made an alias table.
 */
#ifndef SIM_PROCESS_COX_SCATTER_H
#define SIM_PROCESS_COX_SCATTER_H

#include "core/block.h"
#include "geom/image/image.h"
#include "random/rng.h"

/* A sampler of one image. One that is {0} may be freed. */
typedef struct {
    double mass;     /* the image's integral */
    sim_image *sums; /* the cumulative sums of the values, each including its own pixel's */
    uint32_t *guide; /* where to start looking for each of some even steps of the sum */
    size_t steps;
} sim_scatter;

/* Takes over an image of values from 0 up, even if it fails. */
bool sim_scatter_init(sim_scatter *scatter, sim_image *image, sim_error *err);
void sim_scatter_free(sim_scatter *scatter);

/* Appends `count` points, which must be 0 if the mass is. */
bool sim_scatter_points(const sim_scatter *scatter, sim_rng *rng, size_t count, sim_block *out,
                        sim_error *err);

#endif
