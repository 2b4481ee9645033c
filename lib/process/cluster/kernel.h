/* How offspring scatter about their parent. Every kernel is isotropic, and falls with distance. It
 * is planar unless it has been lifted into space. */
#ifndef SIM_PROCESS_CLUSTER_KERNEL_H
#define SIM_PROCESS_CLUSTER_KERNEL_H

#include "core/bessel.h"
#include "core/block.h"
#include "geom/polygon/shape.h"
#include "random/rng.h"

typedef enum { SIM_THOMAS, SIM_MATCLUST, SIM_CAUCHY, SIM_VARGAMMA } sim_kernel_kind;

typedef struct sim_kernel sim_kernel;
struct sim_kernel {
    double scale;
    /* Fills the rows' first `dim` columns with independent displacements, a block at most. */
    void (*displace)(const sim_kernel *kernel, sim_rng *rng, sim_rows rows);
    /* The probability density per unit area or volume, at a squared distance. It may be infinite at
     * 0. */
    double (*density)(const sim_kernel *kernel, double squared);
    /* The probability of a displacement beyond r, and its inverse. */
    double (*tail)(const sim_kernel *kernel, double r);
    double (*radius)(const sim_kernel *kernel, double p);

    sim_kernel_kind kind;
    size_t dim;         /* 2 or 3 */
    double radius_cost; /* the work of `radius` beyond a formula's, in displacements */
    double usual_tail;  /* the default tail probability, where the kernel must be cut off */
    double overlap;     /* the integral of density^2: the pair correlation at 0 is 1 + this/kappa */
    double core;        /* the density is smooth over this distance about the origin */
    bool flat;          /* the density is constant as far as `scale`, and then 0 */

    double nu;                /* the variance-gamma kernel's shape */
    const sim_bessel *bessel; /* that kernel's tables: for the density, then for the planar tail */
};

/* Normal, with standard deviation `scale` on each axis. */
sim_kernel sim_thomas_kernel(double scale);
/* Uniform in a disc of that radius. */
sim_kernel sim_matclust_kernel(double scale);
/* Bivariate Cauchy, whose tail probability falls as scale / r. */
sim_kernel sim_cauchy_kernel(double scale);
/* Variance-gamma, for nu > -1. It fills in the tables, which must outlive the kernel. */
sim_kernel sim_vargamma_kernel(double scale, double nu, sim_bessel tables[static 2]);

/* Makes a kernel of any kind, and checks its parameters. Only SIM_VARGAMMA uses `nu` and the
 * arena. */
bool sim_kernel_init(sim_kernel *kernel, sim_kernel_kind kind, double scale, double nu,
                     sim_arena *arena, sim_error *err);

/* Turns a planar kernel into the one in three dimensions that has the same rule for a displacement:
 * uniform in a ball, or a normal vector times the same random factor. */
bool sim_kernel_lift(sim_kernel *kernel, sim_arena *arena, sim_error *err);
/* What that does for each kind. The table must outlive the kernel. */
void sim_thomas_lift(sim_kernel *kernel);
void sim_matclust_lift(sim_kernel *kernel);
void sim_cauchy_lift(sim_kernel *kernel);
void sim_vargamma_lift(sim_kernel *kernel, sim_bessel *table);
/* The probability that a standard normal vector in space is longer than z. */
double sim_normal_spatial_tail(double z);
/* A `radius` for any kernel in space, from its tail and density. */
double sim_spatial_radius(const sim_kernel *kernel, double p);

/* The radius at which to cut a kernel off: where its tail probability is `thresh`, or `usual_tail`
 * if that is NaN. A flat kernel is never cut short. */
double sim_kernel_range(const sim_kernel *kernel, double thresh);

#endif
