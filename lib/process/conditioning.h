/* Conditioning a Cox process on its count in a region, exactly and with no integral to work out.
 *
 * Møller, Syversveen and Waagepetersen (1998) accept a random intensity of mass M in proportion to
 * the Poisson probability of n. Here a trial instead makes N points from the intensity times 1/p.
 * Thinning them with probability p would give the process, so the trial is accepted in proportion
 * to the binomial probability of n out of N, and then n of its points are chosen at random. */
#ifndef SIM_PROCESS_CONDITIONING_H
#define SIM_PROCESS_CONDITIONING_H

#include "process/model.h"

/* That a region holds exactly `count` points. */
typedef struct {
    double count;       /* NaN if there is no condition */
    sim_window *region; /* borrowed; NULL for the whole window */
    double giveup;      /* the most trials for a replicate; 0 for some seconds' worth */
} sim_condition;

static inline bool sim_condition_applies(const sim_condition *condition)
{
    return !isnan(condition->count);
}

/* Fails unless the region, if there is one, has the window's dimension. */
bool sim_condition_suits(const sim_condition *condition, const sim_window *window, sim_error *err);
/* A bound on the area or volume of the window's part in the region. */
double sim_condition_extent(const sim_condition *condition, const sim_window *window);

/* Sets inside[i] for each row, and returns how many are in the region. */
size_t sim_condition_test(const sim_condition *condition, sim_rows rows, bool *inside);

/* The probability of accepting a trial that has `found` points in the region. As `found` grows, it
 * rises to 1 at count/p, and then falls. */
double sim_condition_acceptance(const sim_condition *condition, double found, double p);

/* The most trials that a replicate may take, when each costs `effort`, as a sim_model counts it. */
size_t sim_condition_max_trials(const sim_condition *condition, double effort);
/* Reports progress now and then. */
void sim_condition_report(size_t trials, size_t max_trials, sim_error *err);
/* Fails with the reason. `mean` is the count that the region has without the condition. */
bool sim_condition_give_up(const sim_condition *condition, size_t trials, double mean,
                           sim_error *err);

/* A count is refused at once if all the trials together have less than this chance of it. */
#define SIM_HOPELESS 1e-4
/* Fails for that reason. `mean` is as above, and `roughly` says how it is known, as "about" does.
 */
bool sim_condition_refuse(const sim_condition *condition, const char *roughly, double mean,
                          sim_error *err);

/* Allows for the count in a model's expected size. */
void sim_condition_expect(const sim_condition *condition, sim_model *model);

#endif
