/* The mean of a log intensity, on the pixels of a Gaussian field. It may vary within a pixel, as a
 * step, a narrow peak or an image on another grid does. So points are proposed under a step
 * function that is proved to lie above it, and thinned. Unlike the pieces of field/majorant.h,
 * these steps never cross a pixel's edge, so each replicate's field can scale them. */
#ifndef SIM_PROCESS_COX_LOG_MEAN_H
#define SIM_PROCESS_COX_LOG_MEAN_H

#include "field/field.h"

/* A new image of the mean, at one place in every pixel that meets the window. It is NaN in the
 * others, and -Inf where the mean comes from an image that has no value. */
sim_image *sim_log_mean(sim_field *mean, const sim_window *window, const size_t size[static 2],
                        sim_error *err);

/* A part of a pixel, with a bound on the mean. */
typedef struct {
    sim_bounds box;
    double upper;
    double cumulative; /* the share of the pixel's proposals that fall here or in earlier cells */
} sim_log_cell;

typedef struct {
    const sim_field *mean;
    const sim_window *window;
    sim_image *level; /* the log of the average, over each pixel, of the bound's exponential */
    SIM_VECTOR(sim_log_cell) cells; /* of the pixels that one step would fit badly */
    uint32_t *first_cell;           /* by pixel, and one more for the end */
} sim_log_majorant;

/* `values` is from sim_log_mean. Where a pixel is cut into cells, its value becomes the log of its
 * average intensity. The majorant must be freed even if this fails. */
bool sim_log_majorant_init(sim_log_majorant *majorant, const sim_field *mean,
                           const sim_window *window, sim_image *values, sim_error *err);
void sim_log_majorant_free(sim_log_majorant *majorant);

/* Takes the rows from `first` on, a block of them at most, which were scattered over whole pixels
 * at the rate exp(level). Leaves points in the window, at the rate exp(mean). */
bool sim_log_majorant_thin(const sim_log_majorant *majorant, sim_rng *rng, sim_block *points,
                           size_t first, sim_error *err);

#endif
