#include "tool/summary/simulations.h"

#include "core/pool.h"
#include "core/runs.h"

#include <inttypes.h>

/* More empty replicates than this for each one seen means that the numbers mean something else. */
#define MOST_GAPS 1e4

static bool require_points(const sim_record *record, const char *source, sim_error *err)
{
    return record->type == SIM_POINTS || sim_fail(err, "%s: the type is %s, not points", source,
                                                  sim_record_type_name(record->type));
}

/* To within the round-off of a window that has been through a file. */
static bool same_window(const sim_window *a, const sim_window *b)
{
    bool same = a->dim == b->dim && fabs(a->area - b->area) <= 1e-6 * a->area;
    for (size_t axis = 0; same && axis < a->dim; axis++)
        same = fabs(a->lo[axis] - b->lo[axis]) + fabs(a->hi[axis] - b->hi[axis]) <=
               1e-6 * (a->hi[axis] - a->lo[axis]);
    return same;
}

static bool load_simulation(sim_input *input, sim_record *record, sim_window *window,
                            sim_error *err)
{
    if (!record->window)
        sim_record_set_window(record, window);
    if (!same_window(window, record->window))
        return sim_fail(err, "the simulations' window is not the observed pattern's; simulate in "
                             "that one, or clip both with `window` and `outside` drop");
    return require_points(record, input->name, err) && sim_input_load(input, record, err);
}

/* A pattern with no window of its own takes the simulations'. */
static bool read_observed(sim_simulations *self, sim_input *input, sim_error *err)
{
    sim_record *observed = &self->observed, next = {0};
    const char *name = input->name;
    bool found;
    if (!sim_input_next(input, observed, &found, err) || !require_points(observed, name, err))
        return false;
    if (!observed->window)
        sim_record_set_window(observed, self->first.window);
    if (!observed->window)
        return sim_input_lacks_window(input, err);
    const bool ok =
        sim_input_load(input, observed, err) && sim_input_next(input, &next, &found, err);
    sim_record_free(&next);
    return ok &&
           (!found || sim_fail(err, "%s holds several patterns, but only one can be tested", name));
}

/* A rule such as bbox goes by the observed points, and gives the simulations that window. */
bool sim_simulations_open(sim_simulations *simulations, sim_input *input, const char *path,
                          sim_error *err)
{
    if (strcmp(path, "-") == 0 && sim_call_reads_stdin(input->call))
        return sim_misuse(
            err, "the observed pattern takes standard input, so name the simulations' file");
    sim_input data = {0};
    bool found, ok = sim_input_beside(&data, input, path, err);
    input->rule = NULL;
    ok = ok && sim_input_next(input, &simulations->first, &found, err) &&
         read_observed(simulations, &data, err);
    if (ok && data.rule) {
        input->given = &simulations->observed;
        sim_record_set_window(&simulations->first, simulations->observed.window);
    }
    sim_input_close(&data);
    return ok && load_simulation(input, &simulations->first, simulations->observed.window, err);
}

typedef struct {
    sim_record record;
    const sim_record *pattern;
    sim_block curve;
} task;

typedef struct {
    sim_pipeline pipeline;
    sim_simulations *simulations;
    sim_input *input;
    const sim_summary *summary;
    const sim_block *observed;
    task *tasks;
    size_t claimed;
    sim_runs seen; /* a table's numbers */
    uint64_t last;
} measurement;

static bool note_number(measurement *self, uint64_t sim, sim_error *err)
{
    const sim_reader *reader = &self->input->reader;
    if (!reader->layout.numbered || sim == 0)
        return true;
    if (sim_runs_contain(&self->seen, sim))
        return sim_fail(err, "%s: sim %" PRIu64 " comes twice; sort the rows by sim",
                        self->input->name, sim);
    if ((double)sim < self->input->call->common.first)
        return sim_fail(err, "%s: sim %" PRIu64 " comes before `first`", self->input->name, sim);
    self->last = sim > self->last ? sim : self->last;
    return sim_runs_add(&self->seen, sim, err);
}

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    measurement *self = (measurement *)pipeline;
    task *next = &self->tasks[slot];
    bool found = true;
    next->pattern = self->claimed++ ? &next->record : &self->simulations->first;
    if (next->pattern == &next->record &&
        (!sim_input_next(self->input, &next->record, &found, err) ||
         (found &&
          !load_simulation(self->input, &next->record, self->simulations->observed.window, err))))
        return SIM_CLAIM_FAILED;
    return !found                                       ? SIM_CLAIM_NONE
           : note_number(self, next->pattern->sim, err) ? SIM_CLAIM_MORE
                                                        : SIM_CLAIM_FAILED;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const measurement *self = (const measurement *)pipeline;
    task *own = &self->tasks[slot];
    return (own->curve.rows > 0 ||
            (sim_block_reset(&own->curve, SIM_CURVE_COLUMNS, err) &&
             sim_block_append(&own->curve, sim_rows_from(self->observed, 0), err))) &&
           (sim_summary_recompute(self->summary, own->pattern, 1, &own->curve, err) ||
            sim_fail_within(err, "%s", self->input->name));
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const measurement *self = (const measurement *)pipeline;
    sim_curves *curves = &self->simulations->curves;
    sim_progress(err, "%zu simulations measured", curves->curves.size);
    return sim_curves_add(curves, self->tasks[slot].curve.column[SIM_CURVE_VALUE], err);
}

/* A table has no rows for an empty replicate, which shows only as a gap in the numbers. */
static bool add_empty(const measurement *self, double made, sim_error *err)
{
    sim_curves *curves = &self->simulations->curves;
    const char *name = self->input->name;
    const bool gaps = self->input->reader.layout.numbered;
    const double shown = (double)curves->curves.size - 1;
    const double least = sim_max(shown, (double)self->last - self->input->call->common.first + 1);
    if (made > 0 && (gaps ? made < least : made != least))
        return sim_fail(err, "%s holds %.0f simulations, but `nsim` is %.0f", name, least, made);
    const double empty = sim_max(made, least) - shown;
    if (empty > MOST_GAPS * shown)
        return sim_fail(err,
                        "%s: the gaps in sim would mean %.0f empty replicates; `first` says where "
                        "the numbers start",
                        name, empty);
    if (empty > 0 && made == 0)
        sim_note(err,
                 "the gaps in sim count as %.0f empty replicate%s; `nsim` adds any at the end, and "
                 "`first` says where the numbers start",
                 empty, empty > 1 ? "s" : "");
    bool ok = true;
    for (size_t i = 0; ok && i < (size_t)empty; i++)
        ok = sim_curves_add(curves, NULL, err);
    return ok;
}

bool sim_simulations_measure(sim_simulations *simulations, const sim_context *context,
                             const sim_summary *summary, const sim_block *curve, double made,
                             sim_error *err)
{
    const size_t slots = context->threads * SIM_SLOTS_PER_THREAD;
    measurement self = {{claim, work, deliver},   simulations, context->input, summary, curve,
                        SIM_NEW(task, slots, err)};
    simulations->curves.length = curve->rows;
    const bool ok =
        self.tasks && sim_curves_add(&simulations->curves, curve->column[SIM_CURVE_VALUE], err) &&
        sim_pipeline_run(&self.pipeline, context->threads, err) && add_empty(&self, made, err);
    for (size_t i = 0; self.tasks && i < slots; i++) {
        sim_record_free(&self.tasks[i].record);
        sim_block_free(&self.tasks[i].curve);
    }
    free(self.tasks);
    free(self.seen.at);
    return ok;
}

void sim_simulations_free(sim_simulations *simulations)
{
    sim_record_free(&simulations->observed);
    sim_record_free(&simulations->first);
    sim_curves_free(&simulations->curves);
}
