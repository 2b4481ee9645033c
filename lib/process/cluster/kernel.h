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
    /* The probability density per unit area, at a squared distance. It may be infinite at 0. */
    double (*density)(const sim_kernel *kernel, double squared);
    /* The probability of a displacement beyond r, and its inverse. */
    double (*tail)(const sim_kernel *kernel, double r);
    double (*radius)(const sim_kernel *kernel, double p);

    double usual_tail; /* the default tail probability, where the kernel must be cut off */
    double overlap;    /* the integral of density^2: the pair correlation at 0 is 1 + this/kappa */
    double core;       /* the density is smooth over this distance about the origin */
    bool flat;         /* the density is constant as far as `scale`, and then 0 */

    double nu;                /* the variance-gamma kernel's shape */
    const sim_bessel *bessel; /* that kernel's tables: for the density, then for the tail */
};

/* Normal, with standard deviation `scale` on each axis. */
sim_kernel sim_thomas_kernel(double scale);
/* Uniform in a disc of that radius. */
sim_kernel sim_matclust_kernel(double scale);
/* Bivariate Cauchy, whose tail probability falls as scale / r. */
sim_kernel sim_cauchy_kernel(double scale);
/* Variance-gamma, for nu > -1. It fills in the tables, which must outlive the kernel. */
sim_kernel sim_vargamma_kernel(double scale, double nu, sim_bessel tables[static 2]);

typedef enum { SIM_THOMAS, SIM_MATCLUST, SIM_CAUCHY, SIM_VARGAMMA } sim_kernel_kind;

/* Makes a kernel of any kind, and checks its parameters. Only SIM_VARGAMMA uses `nu` and the
 * arena. */
bool sim_kernel_init(sim_kernel *kernel, sim_kernel_kind kind, double scale, double nu,
                     sim_arena *arena, sim_error *err);

/* The radius at which to cut a kernel off: where its tail probability is `thresh`, or `usual_tail`
 * if that is NaN. A flat kernel is never cut short. */
double sim_kernel_range(const sim_kernel *kernel, double thresh);

#endif
