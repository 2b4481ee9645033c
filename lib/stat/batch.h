/* The pairs that one point makes with its neighbours, in columns for vector code. */
#ifndef SIM_STAT_BATCH_H
#define SIM_STAT_BATCH_H

#include "core/cpu.h"
#include "geom/index/grid.h"
#include "geom/window/window.h"
#include "stat/steps.h"

/* The cap on a pair's edge-correction weight, which would otherwise be unbounded. */
#define SIM_MOST_WEIGHT 100.0

/* Columns are worked on in whole vectors, so they have room past their end. */
enum { SIM_LANES = 8 };

/* The neighbours of the point `centre`, one to a row. It starts as {0}. */
typedef struct {
    sim_point centre;
    double centre_z, reach;
    size_t count;
    double *x, *y, *z, *distance; /* of the neighbours; z only in space */
    double *weight, *spare;
    SIM_VECTOR(int64_t) slots; /* of the neighbours, in the grid */
    SIM_VECTOR(int64_t) bins;  /* set by sim_batch_bin */
    sim_path path;
    sim_block room; /* the memory of the columns */
} sim_batch;

/* The number of rows in whole vectors. */
static inline size_t sim_batch_padded(const sim_batch *batch)
{
    return (batch->count + SIM_LANES - 1) / SIM_LANES * SIM_LANES;
}

/* Finds the points of a freshly loaded grid that are within `reach` of the centre, and perhaps
 * some just beyond. It takes only the slots from `first` on, and not the slot `except`. */
bool sim_batch_gather(sim_batch *batch, const sim_grid *grid, const double *centre, double reach,
                      uint32_t first, uint32_t except, sim_error *err);

/* Whether a pair is weighed only from the centre, or from the neighbour too. That second weight is
 * either added to the first, or kept in `spare`. */
typedef enum { SIM_ONE_END, SIM_ENDS_SUMMED, SIM_ENDS_APART } sim_pair_ends;

/* Sets the weights to those of Ripley's isotropic correction, for distances of at most half the
 * rectangle's shorter side. */
void sim_batch_weigh_in_rectangle(sim_batch *batch, const sim_window *rectangle,
                                  sim_pair_ends ends);
/* Replaces each weight, which is so far a share, by 1 over that. */
void sim_batch_shares_to_weights(sim_batch *batch);

/* Sets each neighbour's bin to the number of steps that are less than its distance. */
void sim_batch_bin(sim_batch *batch, const sim_steps *steps);
void sim_batch_free(sim_batch *batch);

/* The arc cosine on [0, 1], within 2e-11, and 0 above. Unlike the library's, it vectorises. The
 * polynomial interpolates acos(x) / sqrt(1 - x) at Chebyshev's nodes, and is taken in three parts
 * that need not wait for each other. */
static inline double sim_arc_cosine(double x)
{
    static const double c[] = {
        1.570796326780995,     -0.21460183258696858,  0.0890484282701331,
        -0.050789085906862604, 0.03364374380826947,   -0.02414676089187731,
        0.017772662339594947,  -0.012442670290257979, 0.007475131483750975,
        -0.003404065780826986, 0.0010003477497181625, -0.00013866261008955007};
    const double root = sqrt(sim_max(1 - x, 0));
    x = sim_min(x, 1);
    const double low = c[0] + x * (c[1] + x * (c[2] + x * c[3]));
    const double middle = c[4] + x * (c[5] + x * (c[6] + x * c[7]));
    const double high = c[8] + x * (c[9] + x * (c[10] + x * c[11]));
    const double fourth = sim_square(x * x);
    return root * (low + fourth * (middle + fourth * high));
}

#endif
