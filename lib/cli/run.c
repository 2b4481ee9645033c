/* The run loop: reads records, builds their models, and deals out the work. */
#include "cli/task.h"
#include "core/runs.h"

#include <inttypes.h>

/* Less work than this is done before a second thread would have paid for its memory. */
#define SLIGHT_EFFORT 2e5

typedef struct {
    sim_pipeline pipeline;
    cli_session *session;
    cli_task *tasks;

    /* Dealing. */
    cli_job *job;
    cli_subject *subject;
    size_t subjects; /* so far */
    uint64_t next_sim, end_sim;
    cli_replicate *replicate; /* the one being spread over tasks */
    size_t next_part;
    double effort; /* of all that has come in sight */
    sim_runs seen; /* the inputs' numbers */

    /* Delivering. */
    uint64_t rows, replicates;
} run;

static void check_history(const cli_session *session, const sim_record *record, sim_error *err)
{
    const char *command = session->command.bytes, *seed = strrchr(command, ' ');
    const size_t name = strlen(session->tool->name) + 1;
    for (size_t i = 0; i < record->history.size && !(session->tool->omits & CLI_RANDOM); i++) {
        const char *line = record->history.at[i];
        if (strncmp(line, command, name) == 0 && strcmp(strrchr(line, ' '), seed) == 0)
            sim_warn(err,
                     "the input has already been through %s with this seed, so the two are "
                     "not independent; give another",
                     session->tool->name);
    }
}

/* Input number i gives outputs (i - 1) nsim + first and onward. A record with no number has its
 * place in the input, and one whose number has come before gets streams of its own. */
static bool number_replicates(run *self, cli_subject *subject, sim_error *err)
{
    const cli_session *session = self->session;
    const uint64_t place = session->input.records;
    const uint64_t index = subject->record.sim ? subject->record.sim : place;
    const double series = sim_max((double)subject->job->model->series, 1);
    if (((double)index * cli_common.nsim + cli_common.first) * series > SIM_MAX_WHOLE)
        return sim_fail(err, "the replicates' numbers would pass 2^53");
    self->next_sim = (index - 1) * (uint64_t)cli_common.nsim + (uint64_t)cli_common.first;
    self->end_sim = self->next_sim + (uint64_t)cli_common.nsim;
    subject->numbered = subject->record.sim || cli_given(session, "nsim,first");
    subject->key = sim_key_root(session->seed, session->tool->name);
    const sim_format *format = session->outputs[0].style.format;
    if (format->preamble && !subject->numbered && self->subjects > 1)
        return sim_fail(err,
                        "the input holds several records without a sim, which would merge in %s; "
                        "--first 1 numbers them",
                        format->name);
    if (!sim_runs_contain(&self->seen, index))
        return sim_runs_add(&self->seen, index, err);
    subject->key = sim_key_with(subject->key, ~place);
    return (!format->preamble && !session->input.reader.layout.numbered) ||
           sim_fail(err, "%s: sim %" PRIu64 " comes twice; %s", session->input.reader.source.name,
                    index,
                    session->input.reader.layout.numbered
                        ? "sort the rows by sim"
                        : "the two would merge in one table, so use -f json");
}

static bool find_job(run *self, cli_subject *subject, sim_error *err)
{
    cli_session *session = self->session;
    if (!self->job || !cli_job_serves(self->job, &subject->record)) {
        cli_job_release(self->job);
        if (!(self->job = cli_job_new(session, &subject->record, err)))
            return false;
    }
    if (self->subjects == 1)
        cli_choose_formats(session, self->job->model->head.type, err);
    subject->job = self->job;
    if (self->job->single_use) /* it must not outlive the record */
        self->job = NULL;
    else
        atomic_fetch_add(&self->job->users, 1);
    const sim_input_use uses = subject->job->model->uses;
    const bool streams = uses == SIM_USES_BLOCKS && cli_common.nsim == 1;
    return uses == SIM_USES_NOTHING || streams ||
           cli_input_load(&session->input, &subject->record, err);
}

static double effort(const cli_subject *subject)
{
    const sim_model *model = subject->job->model;
    const double rows =
        model->uses == SIM_USES_NOTHING ? 0 : (double)sim_record_rows(&subject->record).count;
    const sim_window *window = model->head.window;
    const double header = 16 + (window ? (double)window->shape.vertices.size : 0);
    return sim_max(model->effort, rows) + header;
}

static bool next_subject(run *self, bool *found, sim_error *err)
{
    cli_session *session = self->session;
    cli_subject_release(self->subject);
    cli_subject *subject = self->subject = SIM_NEW(cli_subject, 1, err);
    if (!subject)
        return false;
    atomic_init(&subject->users, 1);
    for (bool wanted = false; !wanted;) {
        if (!cli_input_next(&session->input, &subject->record, found, err))
            return false;
        if (!*found)
            return true;
        wanted = true;
        if (session->tool->admit && !session->tool->admit(session, &subject->record, &wanted, err))
            return false;
    }
    self->subjects++;
    check_history(session, &subject->record, err);
    if (!find_job(self, subject, err) || !number_replicates(self, subject, err))
        return false;
    self->effort += cli_common.nsim * effort(subject);
    return sim_record_add_history(&subject->record, session->command.bytes, err);
}

static bool streams(const run *self)
{
    return self->subject->job->model->uses == SIM_USES_BLOCKS &&
           cli_input_has_rows(&self->session->input);
}

static bool deal_input(run *self, cli_task *task, sim_error *err)
{
    cli_input *input = &self->session->input;
    const sim_record *record = &self->subject->record;
    for (task->parts = 0; task->parts < CLI_TASK_BLOCKS && cli_input_has_rows(input);
         task->parts++) {
        sim_block *block = &task->input[task->parts];
        if (!sim_block_reset(block, record->columns.size, err) ||
            !cli_input_rows(input, record, block, SIM_BLOCK_ROWS, err))
            return false;
    }
    self->effort += CLI_TASK_ROWS;
    task->closes = !cli_input_has_rows(input);
    return true;
}

static void deal_parts(run *self, cli_task *task)
{
    const size_t parts = self->replicate->draw.parts;
    const double share = self->subject->job->model->fill
                             ? round(CLI_TASK_ROWS / effort(self->subject) * (double)parts)
                             : CLI_TASK_BLOCKS;
    task->parts = sim_min_size((size_t)sim_max(share, 1), parts - self->next_part);
    task->closes = self->next_part + task->parts == parts;
}

static bool deal_from_replicate(run *self, cli_task *task, sim_error *err)
{
    task->opens = !self->replicate;
    if (task->opens) {
        task->sim = self->next_sim++;
        self->next_part = 0;
        if (!(self->replicate = cli_task_begin(task, self->session->threads, err)))
            return false;
    }
    task->first_part = self->next_part;
    task->streams = streams(self);
    if (!task->streams)
        deal_parts(self, task);
    else if (!deal_input(self, task, err))
        return false;
    self->next_part += task->parts;
    task->replicate = self->replicate;
    if (task->closes)
        self->replicate = NULL;
    else
        atomic_fetch_add(&task->replicate->users, 1);
    return true;
}

/* A replicate that is made whole is spread over tasks only if it is the only one. Several do better
 * side by side. */
static bool deal(run *self, cli_task *task, sim_error *err)
{
    task->subject = cli_subject_retain(self->subject);
    const double work = effort(self->subject);
    const bool alone = cli_common.nsim == 1 && self->subjects == 1;
    if (self->replicate || streams(self) ||
        (work > CLI_TASK_ROWS && (self->subject->job->model->fill || alone)))
        return deal_from_replicate(self, task, err);
    task->sim = self->next_sim;
    task->count =
        (uint64_t)sim_clamp(CLI_TASK_ROWS / work, 1, (double)(self->end_sim - self->next_sim));
    self->next_sim += task->count;
    return true;
}

static bool subject_done(const run *self)
{
    return !self->replicate && self->next_sim == self->end_sim;
}

static sim_claim claim(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    run *self = (run *)pipeline;
    cli_task *task = &self->tasks[slot];
    task->pipeline = pipeline;
    task->slot = slot;
    task->session = self->session;
    bool found = true;
    if ((subject_done(self) && !next_subject(self, &found, err)) ||
        (found && !deal(self, task, err)))
        return SIM_CLAIM_FAILED;
    if (!found)
        return SIM_CLAIM_NONE;
    task->slight = self->effort < SLIGHT_EFFORT;
    pipeline->slight = task->slight && cli_common.threads == 0;
    return subject_done(self) && cli_input_over(&self->session->input) ? SIM_CLAIM_LAST
                                                                       : SIM_CLAIM_MORE;
}

static bool work(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    return cli_task_work(&((run *)pipeline)->tasks[slot], err);
}

static bool deliver(sim_pipeline *pipeline, size_t slot, sim_error *err)
{
    run *self = (run *)pipeline;
    cli_task *task = &self->tasks[slot];
    self->rows += task->rows;
    self->replicates += task->replicates;
    task->rows = task->replicates = 0;
    sim_progress(err, "%" PRIu64 " rows written, %" PRIu64 " replicates done", self->rows,
                 self->replicates);
    return cli_task_deliver(task, err);
}

bool cli_run(cli_session *session, sim_error *err)
{
    const size_t slots = session->threads * SIM_SLOTS_PER_THREAD;
    run self = {{claim, work, deliver}, session, .tasks = SIM_NEW(cli_task, slots, err)};
    const bool ok = self.tasks && sim_pipeline_run(&self.pipeline, session->threads, err);
    for (size_t i = 0; self.tasks && i < slots; i++)
        cli_task_free(&self.tasks[i]);
    free(self.tasks);
    cli_replicate_release(self.replicate);
    cli_subject_release(self.subject);
    cli_job_release(self.job);
    free(self.seen.at);
    return ok;
}
