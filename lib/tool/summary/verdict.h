/* Envelope tests, and their results as records. */
#ifndef SIM_TOOL_SUMMARY_VERDICT_H
#define SIM_TOOL_SUMMARY_VERDICT_H

#include "core/tuples.h"
#include "stat/rank.h"
#include "tool/context.h"

/* One test. It starts as {0}. */
typedef struct {
    /* What was observed, with the simulations' history. It is an image, or a table of the argument,
     * the value and perhaps the theory. A table of several panels has them end to end, and has
     * `labels` further columns that tell them apart. */
    sim_record result;
    size_t labels, panels;
    sim_curves curves;
} sim_trial;

typedef SIM_VECTOR(sim_trial) sim_trials;

void sim_trial_free(sim_trial *trial);
void sim_trials_free(sim_trials *trials);

/* The parameter `level`, for a tool to nest at a member of type double. */
extern const sim_param sim_level_params[];
bool sim_check_level(double level, sim_error *err);

/* Gives the result the history of a simulation in place of its own. */
bool sim_trial_set_history(sim_trial *trial, const sim_record *simulation, sim_error *err);
/* Appends a panel to the result, which must be like `curve` but for its labels. The first one
 * starts the result, with the curve's facts and history. `labels` has them as its keys. */
bool sim_trial_add_panel(sim_trial *trial, const sim_record *curve, const sim_record *labels,
                         sim_error *err);
/* Adds those keys of a record that name a pair of types, to a record that is otherwise unused. */
bool sim_copy_pair_keys(sim_record *keys, const sim_record *record, sim_error *err);
/* The number of the record's pair of types among those seen so far, or SIM_NONE. */
size_t sim_number_pair(sim_tuples *pairs, const sim_record *record, sim_error *err);

/* Runs the test and writes the result, which uses the trial up. `kind` becomes the fact "test". */
bool sim_write_verdict(sim_trial *trial, const char *kind, double level, const sim_context *context,
                       sim_error *err);

#endif
