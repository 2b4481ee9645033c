#include "tool/summary/subject.h"

#include <stdio.h>

enum { HASHED_ROWS = 64 };

typedef struct {
    const sim_record *pattern;
    uint64_t hash; /* breaks ties, without regard to which is the observed one */
} candidate;

static candidate candidate_of(const sim_record *pattern)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < sim_min_size(pattern->rows.rows, HASHED_ROWS); i++) {
        uint64_t row = 0;
        for (size_t c = 0; c < pattern->rows.width; c++)
            row += sim_mix(sim_cell_hash(pattern->rows.column[c][i]));
        hash = sim_mix(hash + row);
    }
    return (candidate){pattern, hash};
}

static int by_size(const void *first, const void *second)
{
    const candidate *a = first, *b = second;
    const size_t one = a->pattern->rows.rows, other = b->pattern->rows.rows;
    return one != other ? (one > other) - (one < other) : (a->hash > b->hash) - (a->hash < b->hash);
}

static const sim_record *median_pattern(const sim_subject *self, sim_error *err)
{
    const size_t count = self->previews.size + 1;
    candidate *all = SIM_NEW(candidate, count, err);
    if (!all)
        return NULL;
    for (size_t i = 0; i < count; i++)
        all[i] = candidate_of(i ? self->previews.at[i - 1] : self->pattern);
    qsort(all, count, sizeof *all, by_size);
    const sim_record *median = all[count / 2].pattern;
    free(all);
    return median;
}

bool sim_subject_choose_distances(sim_subject *self, const sim_summary_values *given, double rmax,
                                  const sim_context *context, sim_error *err)
{
    sim_summary_options options = given->options;
    options.rmax = rmax > 0 ? rmax : options.rmax;
    sim_record empty = *self->pattern;
    empty.rows.rows = 0;
    const bool settled = options.rmax > 0 || options.r_count > 0;
    /* The pairs of types are always the observed pattern's. */
    const sim_record *model = !settled        ? median_pattern(self, err)
                              : options.pairs ? self->pattern
                                              : &empty;
    sim_summary_free(self->summary);
    self->summary = sim_summary_new(&options, self->pattern->window, context->threads, err);
    if (!model || !self->summary ||
        !sim_summary_curve(self->summary, model, context->threads, &self->curve, err))
        return false;
    if (!options.pairs || model == self->pattern)
        return true;
    return self->curve.rows > 0
               ? sim_subject_choose_distances(self, given, sim_subject_rmax(self), context, err)
               : sim_summary_curve(self->summary, self->pattern, context->threads, &self->curve,
                                   err);
}

bool sim_subject_start(sim_subject *self, const sim_summary_values *given, size_t threads,
                       sim_error *err)
{
    sim_record *table = &self->trial.result;
    sim_error lack = {0};
    if (!sim_summary_require_types(self->summary, self->pattern, &lack))
        snprintf(self->lack, sizeof self->lack, "%.190s", lack.message);
    self->started = true;
    self->trial.curves.length = self->curve.rows;
    return sim_summary_recompute(self->summary, self->pattern, threads, &self->curve, err) &&
           sim_summary_table(given, self->summary, table, err) &&
           sim_record_add_keys(table, self->pattern, err) &&
           sim_block_reset(&table->rows, SIM_CURVE_COLUMNS, err) &&
           sim_block_append(&table->rows, sim_rows_from(&self->curve, 0), err) &&
           sim_curves_add(&self->trial.curves, self->curve.column[SIM_CURVE_VALUE],
                          (double)self->pattern->rows.rows, err);
}

bool sim_subject_measure(const sim_subject *self, const sim_record *simulation, sim_block *curve,
                         sim_error *err)
{
    return sim_block_reset(curve, self->curve.width, err) &&
           sim_block_append(curve, sim_rows_from(&self->curve, 0), err) &&
           sim_summary_recompute(self->summary, simulation, 1, curve, err);
}

/* Appends the trial of the pair of types whose rows run from `first` up to `end`. */
static bool add_pair(const sim_subject *self, size_t first, size_t end, sim_trials *trials,
                     sim_error *err)
{
    if (!SIM_PUSH(*trials, (sim_trial){.curves.length = end - first}, err))
        return false;
    sim_trial *pair = &trials->at[trials->size - 1];
    const sim_curves *all = &self->trial.curves;
    bool ok =
        sim_record_copy_head(&pair->result, &self->trial.result, err) &&
        sim_add_pair_keys(&pair->result, &self->curve, first, err) &&
        sim_block_reset(&pair->result.rows, SIM_CURVE_COLUMNS, err) &&
        sim_block_append(&pair->result.rows,
                         sim_rows_slice(sim_rows_from(&self->curve, 0), first, end - first), err);
    for (size_t i = 0; ok && i < all->curves.size; i++)
        ok = sim_curves_add(&pair->curves, all->curves.at[i].value + first,
                            all->curves.at[i].weight, err);
    return ok;
}

bool sim_subject_finish(sim_subject *self, sim_trials *trials, sim_error *err)
{
    if (self->curve.width == SIM_PAIR_COLUMNS) {
        for (size_t first = 0, end; first < self->curve.rows; first = end)
            if (!add_pair(self, first, end = sim_curve_end(&self->curve, first), trials, err))
                return false;
        sim_trial_free(&self->trial);
    } else if (!SIM_PUSH(*trials, self->trial, err)) {
        return false;
    }
    self->trial = (sim_trial){0};
    return true;
}

void sim_subject_free(sim_subject *self)
{
    free(self->previews.at);
    sim_summary_free(self->summary);
    sim_block_free(&self->curve);
    sim_trial_free(&self->trial);
}
