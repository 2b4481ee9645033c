/* One thread's share of a round of saturation: it shrinks gaps, and draws proposals in them. */
#ifndef SIM_PROCESS_INHIBIT_SWEEP_H
#define SIM_PROCESS_INHIBIT_SWEEP_H

#include "process/inhibit/gap.h"
#include "process/inhibit/packing.h"

/* What the sweeps of one round share. */
typedef struct {
    const sim_packing *packing;
    double resolution[SIM_MAX_DIM]; /* a gap is not halved below the spacing of doubles */
    double max_weight;              /* of the round's gaps */
    double bytes_allowed;           /* for the gaps that are kept */
} sim_round;

/* The caller sets `round` and zeroes the rest. It may serve many times. */
typedef struct {
    const sim_round *round;

    SIM_VECTOR(char) kept;        /* the gaps that are left for the next round */
    double max_weight;            /* among those */
    SIM_VECTOR(double) proposals; /* those that are clear of the packing's points */
    double futile;                /* how many were clear, but fell where the density is zero */
    double futile_place[2];       /* the last of those */

    sim_rng rng;
    double wait; /* the time to the next proposal, in a Poisson process of rate 1 */
    SIM_VECTOR(double) neighbours; /* a stack of lists of points, one for each level of halving */
    bool wraps;                    /* the gap may meet one ball twice, round a torus */
    sim_error *err;
} sim_gap_sweep;

/* Sweeps `count` gaps, and replaces the sweep's results. Gaps lie end to end, in sim_gap_size bytes
 * each. */
bool sim_sweep_gaps(sim_gap_sweep *sweep, const char *gaps, size_t count, sim_key key,
                    sim_error *err);
void sim_gap_sweep_free(sim_gap_sweep *sweep);

/* Fails if so many bytes of gaps are more than the round allows. */
bool sim_round_check_memory(const sim_round *round, size_t bytes, sim_error *err);

#endif
