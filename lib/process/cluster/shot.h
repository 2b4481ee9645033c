/* Shot noise: the sum of a kernel's copies about some points, as an image. */
#ifndef SIM_PROCESS_CLUSTER_SHOT_H
#define SIM_PROCESS_CLUSTER_SHOT_H

#include "field/field.h"
#include "process/cluster/kernel.h"

/* The centre of one copy of the kernel, and the number that it is multiplied by. */
typedef struct {
    sim_point at;
    double weight;
} sim_shot;

typedef SIM_VECTOR(sim_shot) sim_shots;

/* Appends the rows' points, each of weight 1. */
bool sim_shots_add(sim_shots *shots, sim_rows rows, sim_error *err);

/* If fewer shots would give nearly the same sum, as many about an image's frame do under a smooth
 * kernel, puts those in the empty list `out`. Their weights may be negative. */
bool sim_shots_coarsen(const sim_shots *shots, const sim_kernel *kernel, const sim_image *frame,
                       sim_shots *out, sim_error *err);

/* A new image of a non-negative field over a window, to serve as sim_shot_noise's `factor`. */
sim_image *sim_shot_factor(const sim_field *field, const sim_window *window,
                           const size_t size[static 2], sim_error *err);

/* A new image: `factor` times the sum at each pixel's centre. A kernel that is infinite at 0 is
 * levelled there, over a disc of a pixel's area. The shots are left as they were. */
sim_image *sim_shot_noise(const sim_kernel *kernel, sim_shots *shots, const sim_image *factor,
                          sim_error *err);

/* Warns if the pixels are too coarse to show the kernel. */
void sim_shot_check_pixels(const sim_kernel *kernel, const sim_image *image, sim_error *err);

#endif
