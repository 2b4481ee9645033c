#include "cli/simulations.h"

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

static bool load_simulation(cli_input *input, sim_record *record, sim_window *window,
                            sim_error *err)
{
    if (!record->window)
        sim_record_set_window(record, window);
    if (!same_window(window, record->window))
        return sim_fail(err, "the simulations' window is not the observed pattern's; simulate in "
                             "that one, or clip both with -w and --outside drop");
    return require_points(record, input->reader.source.name, err) &&
           cli_input_load(input, record, err);
}

/* A pattern with no window of its own takes the simulations'. */
static bool read_observed(cli_simulations *self, cli_input *input, sim_error *err)
{
    sim_record *observed = &self->observed, next = {0};
    const char *name = input->reader.source.name;
    bool found;
    if (!cli_input_next(input, observed, &found, err) || !require_points(observed, name, err))
        return false;
    if (!observed->window)
        sim_record_set_window(observed, self->first.window);
    if (!observed->window)
        return sim_misuse(err, "%s has no window; give one with -w, or use -w bbox", name);
    const bool ok =
        cli_input_load(input, observed, err) && cli_input_next(input, &next, &found, err);
    sim_record_free(&next);
    return ok &&
           (!found || sim_fail(err, "%s holds several patterns, but only one can be tested", name));
}

bool cli_simulations_open(cli_simulations *simulations, cli_session *session, const char *path,
                          sim_error *err)
{
    cli_input *input = &session->input, data = {0};
    const char *file = session->arguments.file;
    if (strcmp(path, "-") == 0 && (!file || strcmp(file, "-") == 0))
        return sim_misuse(
            err, "the observed pattern takes standard input, so name the simulations' file");
    const bool bbox = input->bbox; /* which means that of the observed points */
    input->bbox = false;
    bool found, ok = cli_input_open(&data, path, bbox ? "bbox" : NULL, false, err);
    sim_record_set_window(&data.given, input->given.window);
    ok = ok && cli_input_next(input, &simulations->first, &found, err) &&
         read_observed(simulations, &data, err);
    cli_input_close(&data);
    if (ok && bbox) {
        sim_record_set_window(&input->given, simulations->observed.window);
        sim_record_set_window(&simulations->first, simulations->observed.window);
    }
    return ok && load_simulation(input, &simulations->first, simulations->observed.window, err);
}

typedef struct {
    sim_record record;
    const sim_record *pattern;
    sim_block curve;
} task;

typedef struct {
    sim_pipeline pipeline;
    cli_simulations *simulations;
    cli_input *input;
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
                        reader->source.name, sim);
    if ((double)sim < cli_common.first)
        return sim_fail(err, "%s: sim %" PRIu64 " comes before --first", reader->source.name, sim);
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
        (!cli_input_next(self->input, &next->record, &found, err) ||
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
            sim_fail_within(err, "%s", self->input->reader.source.name));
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
    const char *name = self->input->reader.source.name;
    const bool gaps = self->input->reader.layout.numbered;
    const double shown = (double)curves->curves.size - 1;
    const double least = sim_max(shown, (double)self->last - cli_common.first + 1);
    if (made > 0 && (gaps ? made < least : made != least))
        return sim_fail(err, "%s holds %.0f simulations, but --nsim is %.0f", name, least, made);
    const double empty = sim_max(made, least) - shown;
    if (empty > MOST_GAPS * shown)
        return sim_fail(err,
                        "%s: the gaps in sim would mean %.0f empty replicates; --first says where "
                        "the numbers start",
                        name, empty);
    if (empty > 0 && made == 0)
        sim_note(err,
                 "the gaps in sim count as %.0f empty replicate%s; --nsim adds any at the end, and "
                 "--first says where the numbers start",
                 empty, empty > 1 ? "s" : "");
    bool ok = true;
    for (size_t i = 0; ok && i < (size_t)empty; i++)
        ok = sim_curves_add(curves, NULL, err);
    return ok;
}

bool cli_simulations_measure(cli_simulations *simulations, cli_session *session,
                             const sim_summary *summary, const sim_block *curve, double made,
                             sim_error *err)
{
    const size_t slots = session->threads * SIM_SLOTS_PER_THREAD;
    measurement self = {{claim, work, deliver},   simulations, &session->input, summary, curve,
                        SIM_NEW(task, slots, err)};
    simulations->curves.length = curve->rows;
    const bool ok =
        self.tasks && sim_curves_add(&simulations->curves, curve->column[SIM_CURVE_VALUE], err) &&
        sim_pipeline_run(&self.pipeline, session->threads, err) && add_empty(&self, made, err);
    for (size_t i = 0; self.tasks && i < slots; i++) {
        sim_record_free(&self.tasks[i].record);
        sim_block_free(&self.tasks[i].curve);
    }
    free(self.tasks);
    free(self.seen.at);
    return ok;
}

void cli_simulations_free(cli_simulations *simulations)
{
    sim_record_free(&simulations->observed);
    sim_record_free(&simulations->first);
    sim_curves_free(&simulations->curves);
}
