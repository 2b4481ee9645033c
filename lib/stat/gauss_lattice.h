/* The internals of smooth.h: sums of Gaussian kernels in linear time.
 *
 * A Gaussian of variance sigma^2 is the convolution of two with half that variance. On a lattice of
 * spacing 2 sigma / 3 the trapezoidal rule gives that integral to 3e-5. So the points are spread
 * over the lattice with the narrower kernel, and the sums are gathered from it with the same one.
 * A point costs two small stencils whatever sigma is. Binning and a Fourier transform would need
 * hundreds of times as many cells for that accuracy, and would lose the tails in round-off. */
#ifndef SIM_STAT_GAUSS_LATTICE_H
#define SIM_STAT_GAUSS_LATTICE_H

#include "geom/index/grid.h"
#include "stat/smooth.h"

#define SIM_LATTICE_SPACING (2.0 / 3) /* in sigmas */
#define SIM_LATTICE_VARIANCE 1.125    /* of the narrower kernel, in squared spacings */
/* A sum below this share of the greatest kernel's peak is too far out for the stencils. */
#define SIM_LATTICE_TAIL 1e-6

enum { SIM_STENCIL_REACH = 7, SIM_STENCIL = 2 * SIM_STENCIL_REACH };

static inline double sim_normal_below(double z)
{
    return erfc(-z * M_SQRT1_2) / 2;
}

/* The first node of the stencil about a place, which is in spacings from node 0. */
static inline int64_t sim_stencil_start(double place)
{
    return sim_floor(place) - (SIM_STENCIL_REACH - 1);
}

/* The narrower kernel at the nodes of that stencil. The ratios of its values are geometric. */
static inline void sim_stencil(double place, double weight[static SIM_STENCIL])
{
    const double offset = place - (double)sim_stencil_start(place), v = SIM_LATTICE_VARIANCE;
    double value = exp(-offset * offset / (2 * v)) / sqrt(2 * SIM_PI * v);
    double ratio = exp((offset - 0.5) / v);
    for (size_t k = 0; k < SIM_STENCIL; k++) {
        weight[k] = value;
        value *= ratio;
        ratio *= exp(-1 / v);
    }
}

/* A kernel on some cells of an array: the product of one factor for each axis. */
typedef struct {
    double *corner;
    size_t stride, size[2];
    const double *factor[2];
} sim_footprint;

static inline void sim_footprint_spread(sim_footprint foot, double weight)
{
    for (size_t j = 0; j < foot.size[1]; j++) {
        double *restrict row = foot.corner + j * foot.stride;
        const double scale = weight * foot.factor[1][j];
        for (size_t i = 0; i < foot.size[0]; i++)
            row[i] += scale * foot.factor[0][i];
    }
}

enum { SIM_WIDEST_FOOTPRINT = 24 };

static inline double sim_footprint_gather(sim_footprint foot)
{
    double column[SIM_WIDEST_FOOTPRINT] = {0}, sum = 0;
    for (size_t j = 0; j < foot.size[1]; j++)
        for (size_t i = 0; i < foot.size[0]; i++)
            column[i] += foot.factor[1][j] * foot.corner[j * foot.stride + i];
    for (size_t i = 0; i < foot.size[0]; i++)
        sum += column[i] * foot.factor[0][i];
    return sum;
}

/* Sums at places far from all the points, taken pair by pair. It starts as {0}, and is given its
 * first two members. sim_grid_free ends it. */
typedef struct {
    const sim_smoothing *smoothing;
    const double *weight; /* each divided by its kernel's mass */
    sim_grid grid;        /* loaded when it is first needed */
} sim_tails;

/* The log of the sum at a place, leaving out the point `except`, which may be SIM_NO_ID. */
bool sim_tail_sum(sim_tails *tails, sim_point place, uint32_t except, double *log_sum,
                  sim_error *err);

#endif
