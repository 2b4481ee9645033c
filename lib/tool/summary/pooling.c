#include "tool/summary/pooling.h"

#include "tool/summary/curves.h"
#include "tool/summary/facts.h"

typedef struct {
    const sim_trials *trials;
    size_t *panel; /* of each trial */
    size_t length; /* of a panel */
    sim_curve *members;
    double *room;
} pooling;

/* The mean of the trials' curves of one index in a panel; or for SIM_NONE, of their theories. */
static void average(const pooling *self, size_t panel, size_t index, double *mean)
{
    size_t count = 0;
    for (size_t t = 0; t < self->trials->size; t++) {
        const sim_trial *trial = &self->trials->at[t];
        if (self->panel[t] == panel)
            self->members[count++] =
                index == SIM_NONE
                    ? (sim_curve){trial->result.rows.column[2], trial->curves.curves.at[0].weight}
                    : trial->curves.curves.at[index];
    }
    sim_curves_mean(self->members, count, self->length, mean, self->room);
}

static bool add_panel(const pooling *self, const sim_record *first, sim_trial *pooled,
                      sim_error *err)
{
    sim_record labels = {0}, *result = &pooled->result;
    const size_t panel = pooled->panels, row = panel * self->length;
    if (first->image) {
        pooled->panels++;
        return panel == 0 ? sim_record_copy(result, first, err)
                          : sim_fail(err, "images for several pairs of types cannot be pooled");
    }
    const bool ok =
        sim_copy_pair_keys(&labels, first, err) && sim_trial_add_panel(pooled, first, &labels, err);
    sim_record_free(&labels);
    if (ok)
        average(self, panel, 0, result->rows.column[1] + row);
    if (ok && first->columns.size > 2)
        average(self, panel, SIM_NONE, result->rows.column[2] + row);
    return ok;
}

static bool add_panels(const pooling *self, sim_trial *pooled, sim_error *err)
{
    const sim_record *first = &self->trials->at[0].result;
    sim_tuples pairs = {0};
    bool ok = true;
    for (size_t t = 0; ok && t < self->trials->size; t++) {
        const sim_record *result = &self->trials->at[t].result;
        ok = ((sim_require_same_places(result, first, err) &&
               (result->columns.size == first->columns.size ||
                sim_fail(err, "the curves' columns differ"))) ||
              sim_fail_within(err, "`pool`")) &&
             (self->panel[t] = sim_number_pair(&pairs, result, err)) != SIM_NONE;
    }
    sim_tuples_free(&pairs);
    for (size_t t = 0; ok && t < self->trials->size; t++)
        ok = self->panel[t] < pooled->panels ||
             add_panel(self, &self->trials->at[t].result, pooled, err);
    return ok;
}

static bool keep_common(const sim_trials *trials, sim_record *result, sim_error *err)
{
    const sim_record *first = &trials->at[0].result;
    bool ok = true;
    result->keys.size = 0;
    for (const sim_record_key *key = first->keys.at; ok && key < first->keys.at + first->keys.size;
         key++) {
        bool common = sim_record_column(result, key->name) == SIZE_MAX;
        for (size_t t = 1; common && t < trials->size; t++) {
            const double *cell = sim_record_find_key(&trials->at[t].result, key->name);
            common = cell && sim_cell_same(*cell, key->cell);
        }
        ok = !common || sim_record_add_key(result, key->name, key->cell, err);
    }
    return ok;
}

static bool add_curves(const pooling *self, sim_trial *pooled, sim_error *err)
{
    size_t fewest = SIZE_MAX, most = 0;
    for (size_t t = 0; t < self->trials->size; t++) {
        const size_t count = self->trials->at[t].curves.curves.size;
        fewest = sim_min_size(fewest, count);
        most = count > most ? count : most;
    }
    if (fewest < most)
        sim_warn(err,
                 "`pool` uses only the first %zu simulations of each pattern, as one has no more",
                 fewest - 1);
    pooled->curves.length = pooled->panels * self->length;
    for (size_t i = 0; i < fewest; i++) {
        double *mean = sim_curves_add(&pooled->curves, NULL, 1, err);
        if (!mean)
            return false;
        for (size_t panel = 0; panel < pooled->panels; panel++)
            average(self, panel, i, mean + panel * self->length);
    }
    return true;
}

static double most_in_a_panel(const pooling *self, size_t panels)
{
    double most = 0;
    for (size_t panel = 0; panel < panels; panel++) {
        double count = 0;
        for (size_t t = 0; t < self->trials->size; t++)
            count += self->panel[t] == panel;
        most = sim_max(most, count);
    }
    return most;
}

bool sim_pool_trials(const sim_trials *trials, sim_trial *pooled, sim_error *err)
{
    const size_t length = trials->at[0].curves.length;
    const pooling self = {trials, SIM_NEW(size_t, trials->size, err), length,
                          SIM_NEW(sim_curve, trials->size, err), SIM_NEW(double, length, err)};
    const bool ok = self.panel && self.members && self.room && add_panels(&self, pooled, err) &&
                    keep_common(trials, &pooled->result, err) && add_curves(&self, pooled, err) &&
                    sim_add_number_fact(&pooled->result, "patterns",
                                        most_in_a_panel(&self, pooled->panels), err);
    free(self.panel);
    free(self.members);
    free(self.room);
    return ok;
}
