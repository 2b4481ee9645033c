/* How offspring scatter about their parent. Every kernel is isotropic, and falls with distance. */
#ifndef SIM_PROCESS_CLUSTER_KERNEL_H
#define SIM_PROCESS_CLUSTER_KERNEL_H

#include "geom/shape.h"
#include "random/rng.h"

typedef struct sim_kernel sim_kernel;
struct sim_kernel {
    double scale;
    sim_point (*displace)(const sim_kernel *kernel, sim_rng *rng);
    /* Per unit area, at a squared distance. */
    double (*density)(const sim_kernel *kernel, double squared);
    /* The distance that is exceeded with probability p. */
    double (*radius)(const sim_kernel *kernel, double p);
};

/* Normal, with standard deviation `scale` on each axis. */
sim_kernel sim_thomas_kernel(double scale);

#endif
