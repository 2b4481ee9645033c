/* The intensity that given parents induce: mu(u) times the sum of a kernel about each, as an image.
 * The model maps over records of points. A bare window stands for one point at its centre. */
#ifndef SIM_PROCESS_CLUSTER_INTENSITY_H
#define SIM_PROCESS_CLUSTER_INTENSITY_H

#include "field/majorant.h"
#include "process/cluster/kernel.h"
#include "process/model.h"

typedef struct {
    sim_kernel kernel;
    /* If not NULL, this replaces the kernel: a field of the offset x, y and its length. */
    const sim_field *formula;
    sim_intensity mu;
    size_t pixels[2];
} sim_cluster_field;

/* A model that makes one image of each input record. */
sim_model *sim_cluster_field_model(const sim_cluster_field *field, sim_window *window,
                                   sim_error *err);

#endif
