#include "tool/summary/simulations.h"

#include "core/pool.h"
#include "tool/summary/matching.h"
#include "tool/summary/replicates.h"
#include "tool/summary/subject.h"

/* Simulations are read ahead of the choice of distances until they have this many points, with each
 * counting as some more for its overheads. */
enum { PREVIEW_POINTS = 1 << 21, POINTS_PER_RECORD = 400 };

typedef struct simulation simulation;
struct simulation {
    sim_record record;
    size_t subject;
    simulation *next; /* in the queue */
};

typedef struct {
    simulation *simulation;
    sim_block curve;
    bool has_types;
} task;

typedef struct {
    sim_pipeline pipeline;
    const sim_measuring *how;
    const sim_context *context;
    sim_input *data, *input;

    sim_records observed;
    sim_subject *subjects;
    sim_replicate_numbers *numbers; /* for each subject, if the input is a table that has them */
    sim_matching matching;
    double rmax; /* of all the subjects, if they are pooled; or 0 */
    bool begun;  /* a subject has started, so the simulations that it previewed may be gone */

    simulation *front, *back;
    size_t queued_points;
    bool over; /* the input has ended */
    task *tasks;
    size_t measured;
    bool has_types; /* some pattern has those that the options name */
} measurement;

static void free_simulation(simulation *self)
{
    if (self)
        sim_record_free(&self->record);
    free(self);
}

static bool require_points(const sim_record *record, const char *source, sim_error *err)
{
    return record->type == SIM_POINTS ||
           sim_fail(err, "%s: the type is %s, not points%s", source,
                    sim_record_type_name(record->type),
                    record->type == SIM_IMAGE || record->type == SIM_TABLE
                        ? "; the function curves tests those"
                        : "");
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

/* A pattern with no window takes the other's. A rule such as bbox goes by the observed points. */
static bool share_window(const measurement *self, sim_record *observed, sim_record *simulated,
                         sim_error *err)
{
    char keys[SIM_KEYS_TEXT];
    if (!observed->window)
        return simulated->window
                   ? sim_input_set_window(self->data, observed, simulated->window, err)
                   : sim_input_lacks_window(self->data, err);
    if (!simulated->window || self->data->rule)
        return sim_input_set_window(self->input, simulated, observed->window, err);
    return same_window(observed->window, simulated->window) ||
           sim_fail(err,
                    "the simulations' window is not the observed pattern's%s; simulate in that "
                    "one, or clip both with `window` and `outside` drop",
                    sim_for_keys(observed, keys));
}

/* Appends the next simulation to the queue, unless the input has ended. */
static bool read_simulation(measurement *self, sim_error *err)
{
    simulation *next = SIM_NEW(simulation, 1, err);
    bool found = false;
    const bool ok = next && sim_input_next(self->input, &next->record, &found, err);
    self->over = !found;
    if (!ok || !found) {
        free_simulation(next);
        return ok;
    }
    *(self->front ? &self->back->next : &self->front) = next;
    self->back = next;
    return require_points(&next->record, self->input->name, err) &&
           sim_input_load(self->input, &next->record, err);
}

/* Gives the last one in the queue to its subject. */
static bool assign(measurement *self, sim_error *err)
{
    sim_record *record = &self->back->record;
    const size_t index = self->back->subject = sim_match(&self->matching, record, err);
    if (index == SIM_NONE)
        return false;
    sim_subject *subject = &self->subjects[index];
    const uint64_t number = sim_input_own_number(self->input, record);
    const bool ok =
        sim_match_columns(&self->matching, index, record, &self->input->reader.layout, err) &&
        share_window(self, subject->pattern, record, err) &&
        (!self->input->reader.layout.numbered || number == 0 ||
         SIM_PUSH(self->numbers[index], number, err)) &&
        (subject->started || SIM_PUSH(subject->previews, record, err));
    self->queued_points += record->rows.rows + POINTS_PER_RECORD;
    return ok;
}

static bool read_ahead(measurement *self, size_t points, sim_error *err)
{
    bool ok = true;
    while (ok && !self->over && self->queued_points < points)
        ok = read_simulation(self, err) && (self->over || assign(self, err));
    return ok;
}

static bool blame_observed(const measurement *self, const sim_subject *subject, sim_error *err)
{
    char keys[SIM_KEYS_TEXT];
    return err->status != SIM_MISUSED &&
           sim_fail_within(err, "%s%s", self->data->name, sim_for_keys(subject->pattern, keys));
}

/* Pooled patterns go as far as the one that would stop first. */
static bool choose_rmax(measurement *self, sim_error *err)
{
    for (sim_subject *subject = self->subjects; subject < self->subjects + self->observed.size;
         subject++) {
        if (!subject->pattern->window)
            continue;
        if (!sim_subject_choose_distances(subject, self->how->summary, 0, self->context, err))
            return blame_observed(self, subject, err);
        const sim_block *curve = &subject->curve;
        const double last = curve->rows > 0 ? curve->column[SIM_CURVE_R][curve->rows - 1] : 0;
        self->rmax = last > 0 && (self->rmax == 0 || last < self->rmax) ? last : self->rmax;
    }
    return true;
}

static bool start(measurement *self, sim_subject *subject, sim_error *err)
{
    const sim_summary_values *given = self->how->summary;
    const bool chooses = given->options.r_count == 0 && given->options.rmax == 0 && !self->begun;
    self->begun = true;
    if ((sim_needs_previews(&given->options) && !read_ahead(self, PREVIEW_POINTS, err)) ||
        (chooses && self->how->pooled && self->observed.size > 1 && !choose_rmax(self, err)))
        return false;
    return (sim_subject_choose_distances(subject, given, self->rmax, self->context, err) &&
            sim_subject_start(subject, given, self->context->threads, err)) ||
           blame_observed(self, subject, err);
}

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    measurement *self = (measurement *)pipeline;
    if (!read_ahead(self, 1, err))
        return SIM_CLAIM_FAILED;
    if (!self->front)
        return SIM_CLAIM_NONE;
    sim_subject *subject = &self->subjects[self->front->subject];
    if (!subject->started && !start(self, subject, err))
        return SIM_CLAIM_FAILED;
    free_simulation(self->tasks[slot].simulation);
    self->tasks[slot].simulation = self->front;
    self->queued_points -= self->front->record.rows.rows + POINTS_PER_RECORD;
    self->front = self->front->next;
    return SIM_CLAIM_MORE;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    const measurement *self = (const measurement *)pipeline;
    task *own = &self->tasks[slot];
    const sim_subject *subject = &self->subjects[own->simulation->subject];
    const sim_record *record = &own->simulation->record;
    own->has_types =
        !*subject->lack || sim_summary_require_types(subject->summary, record, &(sim_error){0});
    return sim_subject_measure(subject, record, &own->curve, err) ||
           sim_fail_within(err, "%s", self->input->name);
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    measurement *self = (measurement *)pipeline;
    const task *own = &self->tasks[slot];
    self->has_types |= own->has_types;
    sim_progress(err, "%zu simulations measured", ++self->measured);
    return sim_subject_add(&self->subjects[own->simulation->subject], &own->curve,
                           &own->simulation->record, err);
}

/* The first simulation is read first, as a table needs its window to know z for a coordinate. */
static bool read_observed(measurement *self, sim_error *err)
{
    self->input->rule = NULL;
    if (!read_simulation(self, err) || !self->front)
        return false;
    const sim_window *window = self->front->record.window;
    if (window && !self->data->given)
        self->data->reader.options.dim = window->dim > 2 ? window->dim : 0;
    bool ok = sim_input_all(self->data, &self->observed, err) &&
              (self->subjects = SIM_NEW(sim_subject, self->observed.size, err)) &&
              (self->numbers = SIM_NEW(sim_replicate_numbers, self->observed.size, err));
    for (size_t i = 0; ok && i < self->observed.size; i++) {
        self->subjects[i].pattern = &self->observed.at[i];
        ok = require_points(&self->observed.at[i], self->data->name, err);
    }
    self->data->dropped = 0;
    return ok && assign(self, err);
}

static bool add_empty(measurement *self, sim_error *err)
{
    size_t each;
    bool ok = sim_count_replicates(self->numbers, self->observed.size, self->input, self->how->made,
                                   &each, err);
    for (size_t i = 0; ok && i < self->observed.size; i++) {
        sim_subject *subject = &self->subjects[i];
        sim_record empty = *subject->pattern;
        sim_block *curve = &self->tasks->curve;
        empty.rows.rows = 0;
        ok = sim_subject_measure(subject, &empty, curve, err);
        for (size_t t = 0; ok && t < subject->trials.size; t++) {
            sim_curves *curves = &subject->trials.at[t].curves;
            ok = sim_fill_gaps(curves, &self->numbers[i], each, self->input,
                               curve->column[SIM_CURVE_VALUE] + t * curves->length, err);
        }
    }
    return ok;
}

/* An input tells of the points that it dropped when it ends, which for patterns that took their
 * simulations' windows was too soon. */
static void tell_of_dropped(const measurement *self, sim_error *err)
{
    const size_t dropped = self->data->dropped;
    if (dropped > 0)
        sim_note(err, "dropped %zu observed point%s outside the window", dropped,
                 dropped > 1 ? "s" : "");
}

/* A pattern may lack a type by chance, but if they all do it is a slip of the pen. */
static bool conclude(measurement *self, sim_trials *trials, sim_error *err)
{
    tell_of_dropped(self, err);
    bool ok =
        sim_matching_complete(&self->matching, err) &&
        (self->has_types || sim_fail(err, "%s: %s", self->data->name, self->subjects->lack)) &&
        (self->numbers->size == 0 || add_empty(self, err));
    for (size_t i = 0; i < self->observed.size; i++)
        for (size_t t = 0; ok && t < self->subjects[i].trials.size; t++) {
            sim_trial *trial = &self->subjects[i].trials.at[t];
            if ((ok = sim_trial_set_history(trial, &self->matching.firsts.at[i], err) &&
                      SIM_PUSH(*trials, *trial, err)))
                *trial = (sim_trial){0};
        }
    return ok;
}

static void end_measurement(measurement *self, size_t slots)
{
    for (size_t i = 0; self->tasks && i < slots; i++) {
        free_simulation(self->tasks[i].simulation);
        sim_block_free(&self->tasks[i].curve);
    }
    for (simulation *next; self->front; self->front = next) {
        next = self->front->next;
        free_simulation(self->front);
    }
    for (size_t i = 0; self->numbers && i < self->observed.size; i++) {
        sim_subject_free(&self->subjects[i]);
        free(self->numbers[i].at);
    }
    free(self->tasks);
    free(self->subjects);
    free(self->numbers);
    sim_matching_free(&self->matching);
    sim_records_free(&self->observed);
}

bool sim_measure_patterns(const sim_measuring *how, sim_input *observed, const sim_context *context,
                          sim_trials *trials, sim_error *err)
{
    const size_t slots = context->threads * SIM_SLOTS_PER_THREAD;
    measurement self = {{claim, work, deliver},
                        how,
                        context,
                        observed,
                        context->input,
                        .tasks = SIM_NEW(task, slots, err)};
    self.matching = (sim_matching){&self.observed, observed->name, context->input->name};
    const bool ok = self.tasks && read_observed(&self, err) &&
                    sim_pipeline_run(&self.pipeline, context->threads, err) &&
                    conclude(&self, trials, err);
    end_measurement(&self, slots);
    return ok;
}
