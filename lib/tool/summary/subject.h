/* An observed pattern, with the estimator that serves both it and its simulations. */
#ifndef SIM_TOOL_SUMMARY_SUBJECT_H
#define SIM_TOOL_SUMMARY_SUBJECT_H

#include "tool/summary/function.h"
#include "tool/summary/verdict.h"

/* It starts as {0}, and is given a pattern. */
typedef struct {
    sim_record *pattern; /* borrowed; it must have a window before anything below is called */
    /* The simulations that were read before the distances were chosen; borrowed. */
    SIM_VECTOR(const sim_record *) previews;

    sim_summary *summary;
    sim_block curve;   /* the observed one, once the subject has started */
    sim_trials trials; /* one, or one for each pair of types */
    bool started;
    /* Why the pattern does not have a type that the options name, or empty. */
    char lack[SIM_MESSAGE_SIZE / 4];
} sim_subject;

/* Whether the options leave the distances, or the types, to the patterns. */
static inline bool sim_needs_previews(const sim_summary_options *options)
{
    return options->pairs || (options->r_count == 0 && options->rmax == 0);
}

/* Chooses the distances, and puts them in subject->curve. The default ones depend on a pattern's
 * intensity. To take them from the observed pattern would set it apart from the simulations, so
 * they are those of the pattern of median size among it and the previews. If `rmax` is not 0, it
 * takes the place of that default. Likewise the pairs are those of the types of all these patterns.
 */
bool sim_subject_choose_distances(sim_subject *self, const sim_summary_values *given, double rmax,
                                  const sim_context *context, sim_error *err);
/* Measures the observed pattern at those distances, and starts the trials with its curves. */
bool sim_subject_start(sim_subject *self, const sim_summary_values *given, size_t threads,
                       sim_error *err);
/* Replaces the block's contents with a simulation's curve. Threads may call it at once. */
bool sim_subject_measure(const sim_subject *self, const sim_record *simulation, sim_block *curve,
                         sim_error *err);
/* Adds the curves that sim_subject_measure gave to the trials. */
bool sim_subject_add(sim_subject *self, const sim_block *curve, const sim_record *simulation,
                     sim_error *err);
void sim_subject_free(sim_subject *self);

#endif
