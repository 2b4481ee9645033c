/* How offspring scatter about their parent. Every kernel is isotropic, and falls with distance. */
#ifndef SIM_PROCESS_CLUSTER_KERNEL_H
#define SIM_PROCESS_CLUSTER_KERNEL_H

#include "core/bessel.h"
#include "geom/polygon/shape.h"
#include "random/rng.h"

typedef struct sim_kernel sim_kernel;
struct sim_kernel {
    double scale;
    sim_point (*displace)(const sim_kernel *kernel, sim_rng *rng);
    /* Per unit area, at a squared distance. It may be infinite at 0. */
    double (*density)(const sim_kernel *kernel, double squared);
    /* The probability of a displacement beyond r, and its inverse. */
    double (*tail)(const sim_kernel *kernel, double r);
    double (*radius)(const sim_kernel *kernel, double p);

    double usual_tail; /* what is neglected where it must be cut off */
    double overlap;    /* the integral of its square: the pair correlation is 1 + this/kappa at 0 */
    double core;       /* it is smooth over this distance about the origin */
    bool flat;         /* it is constant as far as `scale`, and then 0 */

    double nu;
    const sim_bessel *bessel; /* for the density, then for the tail */
};

/* Normal, with standard deviation `scale` on each axis. */
sim_kernel sim_thomas_kernel(double scale);
/* Uniform in a disc of that radius. */
sim_kernel sim_matclust_kernel(double scale);
sim_kernel sim_cauchy_kernel(double scale);
/* For nu > -1. It fills in the tables, which must outlive it. */
sim_kernel sim_vargamma_kernel(double scale, double nu, sim_bessel tables[static 2]);

typedef enum { SIM_THOMAS, SIM_MATCLUST, SIM_CAUCHY, SIM_VARGAMMA } sim_kernel_kind;

/* Any of them, with its parameters checked. Only SIM_VARGAMMA uses `nu` and the arena. */
bool sim_kernel_init(sim_kernel *kernel, sim_kernel_kind kind, double scale, double nu,
                     sim_arena *arena, sim_error *err);

/* The radius beyond which it is neglected: with tail probability `thresh`, or the usual if NaN. */
double sim_kernel_range(const sim_kernel *kernel, double thresh);

#endif
