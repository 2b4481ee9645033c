#include "tool/summary/subject.h"

#include <stdio.h>

enum { HASHED_ROWS = 64, MOST_RARE_TYPES = 64 };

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

static const sim_record *member(const sim_subject *self, size_t index)
{
    return index ? self->previews.at[index - 1] : self->pattern;
}

/* Empty patterns have no intensity to go by, so they are passed over. */
static const sim_record *median_pattern(const sim_subject *self, sim_error *err)
{
    size_t count = 0;
    candidate *all = SIM_NEW(candidate, self->previews.size + 1, err);
    if (!all)
        return NULL;
    for (size_t i = 0; i <= self->previews.size; i++)
        if (member(self, i)->rows.rows > 0)
            all[count++] = candidate_of(member(self, i));
    qsort(all, count, sizeof *all, by_size);
    const sim_record *median = count > 0 ? all[count / 2].pattern : self->pattern;
    free(all);
    return median;
}

static bool add_types(sim_levels *types, const double *cells, size_t count, sim_error *err)
{
    for (size_t i = 0; i < count; i++)
        if (!sim_cell_missing(cells[i]) && sim_levels_add(types, cells[i], err) == SIM_NONE)
            return false;
    return true;
}

/* Extends the pairs to the types that the median pattern lacks. */
static bool add_rare_types(sim_subject *self, const char *name, sim_error *err)
{
    sim_levels types = {0};
    bool ok = add_types(&types, self->curve.column[SIM_CURVE_FROM], self->curve.rows, err);
    const size_t common = types.cells.size;
    for (size_t i = 0; ok && i <= self->previews.size; i++) {
        const sim_record *pattern = member(self, i);
        const size_t column =
            sim_record_column(pattern, name ? name : sim_record_type_column(pattern));
        ok = column == SIZE_MAX || pattern->rows.rows == 0 ||
             add_types(&types, pattern->rows.column[column], pattern->rows.rows, err);
    }
    sim_levels_sort(&types);
    ok = ok &&
         (types.cells.size == common ||
          ((types.cells.size <= common + MOST_RARE_TYPES ||
            sim_fail(err, "the patterns have %zu types among them, but a typical one has only %zu",
                     types.cells.size, common)) &&
           sim_curve_list_pairs(&self->curve, &types, err)));
    sim_levels_free(&types);
    return ok;
}

bool sim_subject_choose_distances(sim_subject *self, const sim_summary_values *given, double rmax,
                                  const sim_context *context, sim_error *err)
{
    sim_summary_options options = given->options;
    options.rmax = rmax > 0 ? rmax : options.rmax;
    sim_record empty = *self->pattern;
    empty.rows.rows = 0;
    const sim_record *model = sim_needs_previews(&options) ? median_pattern(self, err) : &empty;
    sim_summary_free(self->summary);
    self->summary = sim_summary_new(&options, self->pattern->window, err);
    return model && self->summary &&
           sim_summary_curve(self->summary, model, context->threads, &self->curve, err) &&
           (!options.pairs || self->curve.rows == 0 || add_rare_types(self, options.column, err));
}

static bool add_trial(sim_subject *self, const sim_summary_values *given, sim_rows rows,
                      sim_error *err)
{
    if (!SIM_PUSH(self->trials, ((sim_trial){.curves.length = rows.count}), err))
        return false;
    sim_record *table = &self->trials.at[self->trials.size - 1].result;
    return sim_summary_table(given, self->summary, table, err) &&
           sim_record_add_keys(table, self->pattern, err) &&
           (!given->options.pairs || sim_add_pair_keys(table, &self->curve, rows.first, err)) &&
           sim_block_reset(&table->rows, SIM_CURVE_COLUMNS, err) &&
           sim_block_append(&table->rows, rows, err);
}

bool sim_subject_start(sim_subject *self, const sim_summary_values *given, size_t threads,
                       sim_error *err)
{
    sim_block *curve = &self->curve;
    sim_error lack = {0};
    if (!sim_summary_require_types(self->summary, self->pattern, &lack))
        snprintf(self->lack, sizeof self->lack, "%.190s", lack.message);
    self->started = true;
    bool ok = sim_summary_recompute(self->summary, self->pattern, threads, curve, err);
    for (size_t first = 0, end; ok && first < curve->rows; first = end) {
        end = sim_curve_end(curve, first);
        ok = add_trial(self, given, sim_rows_slice(sim_rows_from(curve, first), 0, end - first),
                       err);
    }
    return ok && sim_subject_add(self, curve, self->pattern, err);
}

bool sim_subject_add(sim_subject *self, const sim_block *curve, const sim_record *simulation,
                     sim_error *err)
{
    for (size_t t = 0; t < self->trials.size; t++) {
        sim_curves *curves = &self->trials.at[t].curves;
        if (!sim_curves_add(curves, curve->column[SIM_CURVE_VALUE] + t * curves->length,
                            (double)simulation->rows.rows, err))
            return false;
    }
    return true;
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
    sim_trials_free(&self->trials);
}
