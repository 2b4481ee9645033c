#include "tool/summary/curve_trials.h"

#include "tool/summary/curves.h"
#include "tool/summary/matching.h"

typedef struct {
    sim_curve_reader reader;
    sim_records observed;
    sim_matching matching;
    sim_trials *trials;
} collector;

static bool take_observed(sim_curve_reader *reader, sim_record *curve, sim_error *err)
{
    collector *self = (collector *)reader;
    sim_trials *trials = self->trials;
    if (!SIM_PUSH(*trials, ((sim_trial){.curves.length = sim_curve_length(curve)}), err) ||
        !sim_curves_add(&trials->at[trials->size - 1].curves, sim_curve_values(curve), 1, err) ||
        !SIM_PUSH(self->observed, *curve, err))
        return false;
    *curve = (sim_record){0};
    return true;
}

/* Where the file does not number its curves, keys may be all that tells them apart. */
static bool take_simulated(sim_curve_reader *reader, sim_record *curve, sim_error *err)
{
    collector *self = (collector *)reader;
    self->matching.mixed = !curve->sim;
    const size_t place = sim_match(&self->matching, curve, err);
    return place != SIM_NONE &&
           (sim_require_same_places(curve, &self->observed.at[place], err) ||
            sim_fail_within(err, "%s and %s", self->matching.observed_name,
                            self->matching.simulated_name)) &&
           sim_curves_add(&self->trials->at[place].curves, sim_curve_values(curve), 1, err);
}

bool sim_read_curve_trials(sim_input *observed, sim_input *simulated, const char *column,
                           sim_trials *trials, sim_error *err)
{
    collector self = {{take_observed, column}, .trials = trials};
    self.matching = (sim_matching){&self.observed, observed->name, simulated->name};
    bool ok = sim_read_curves(&self.reader, observed, err);
    if (ok) {
        const sim_record *first = self.observed.at;
        self.reader = (sim_curve_reader){
            take_simulated, column, first->image ? NULL : first->columns.at[1], .several = true};
        ok = sim_read_curves(&self.reader, simulated, err) &&
             sim_matching_complete(&self.matching, err);
    }
    for (size_t i = 0; ok && i < trials->size; i++) {
        trials->at[i].result = self.observed.at[i];
        self.observed.at[i] = (sim_record){0};
        ok = sim_trial_set_history(&trials->at[i], &self.matching.firsts.at[i], err);
    }
    sim_records_free(&self.observed);
    sim_matching_free(&self.matching);
    return ok;
}
