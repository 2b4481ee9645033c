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
    const sim_record *model =
        options.rmax > 0 || options.r_count > 0 ? &empty : median_pattern(self, err);
    sim_summary_free(self->summary);
    self->summary = sim_summary_new(&options, self->pattern->window, context->threads, err);
    return model && self->summary &&
           sim_summary_curve(self->summary, model, context->threads, &self->curve, err);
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

void sim_subject_free(sim_subject *self)
{
    free(self->previews.at);
    sim_summary_free(self->summary);
    sim_block_free(&self->curve);
    sim_trial_free(&self->trial);
}
