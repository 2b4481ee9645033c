/* The run loop: reads records, builds their models, and deals out the work. */
#include "cli/run/task.h"
#include "core/runs.h"

#include <inttypes.h>

/* Less work than this is done before a second thread would have paid for its memory. */
#define SLIGHT_EFFORT 2e5
/* A row of --params with less work than this takes longer to hand to another thread than to do. */
#define ROW_EFFORT 200

typedef struct {
    sim_pipeline pipeline;
    cli_session *session;
    const sim_common *common;
    bool numbering; /* the options ask for the replicates to be numbered */
    cli_task *tasks;

    /* Dealing. */
    sim_job *job;  /* the latest, which may serve the next subject too */
    size_t series; /* of every model */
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

void cli_choose_formats(cli_session *session, sim_record_type type, const sim_error *err)
{
    const sim_tool *tool = session->context.call->tool;
    const char *usual = tool->format               ? tool->format
                        : tool->kind == SIM_FILTER ? session->context.input->reader.format
                                                   : NULL;
    const sim_format *json = sim_format_named("json"),
                     *format = usual ? sim_format_named(usual) : NULL;
    for (size_t i = 0; i < SIM_CHANNELS; i++) {
        cli_output *output = &session->outputs[i];
        if (output->style.format)
            continue;
        output->style.format = i == 0 && format && format->types >> type & 1 ? format : json;
        const char *dot = output->target ? strrchr(output->writer.name, '.') : NULL;
        if (dot && !strchr(dot, '/') && !(tool->omits & SIM_FORMATS))
            sim_note(err, "no format has the extension %.40s, so %s is written as %s", dot,
                     output->writer.name, output->style.format->name);
    }
}

/* JSON shows the seed in its history. */
static void start_output(run *self, const sim_model *model, sim_error *err)
{
    cli_choose_formats(self->session, model->head.type, err);
    self->series = model->series;
    if (!self->common->seed && sim_job_is_random(self->subject->job) &&
        self->session->outputs[0].style.format != sim_format_named("json"))
        sim_note(err, "the seed is %" PRIu64, self->session->context.seed);
}

/* A record whose number has come before gets streams of its own, if the format can tell the two
 * apart. */
static bool choose_streams(run *self, cli_subject *subject, sim_error *err)
{
    const sim_input *input = self->session->context.input;
    const sim_format *format = self->session->outputs[0].style.format;
    const uint64_t index = cli_subject_index(subject);
    subject->key = sim_key_root(subject->job->context.seed, subject->job->call->tool->name);
    if (format->preamble && !subject->numbered && self->subjects > 1)
        return sim_fail(err,
                        "the input holds several records without a sim, which would merge in %s; "
                        "--first 1 numbers them",
                        format->name);
    if (subject->place == 1) /* each row of --params goes through the input again */
        self->seen.size = 0;
    if (!sim_runs_contain(&self->seen, index))
        return sim_runs_add(&self->seen, index, err);
    subject->key = sim_key_with(subject->key, ~subject->place);
    return (!format->preamble && !input->reader.layout.numbered) ||
           sim_fail(err, "%s: sim %" PRIu64 " comes twice; %s", input->name, index,
                    input->reader.layout.numbered
                        ? "sort the rows by sim"
                        : "the two would merge in one table, so use -f json");
}

/* Input number i gives outputs (i - 1) nsim + first and onward, after those of earlier rows. */
static bool number_replicates(run *self, cli_subject *subject, sim_error *err)
{
    const uint64_t index = cli_subject_index(subject);
    const double nsim = self->common->nsim, first = self->common->first + (double)subject->skipped;
    const size_t series = subject->job->model->series;
    if (series != self->series)
        return sim_misuse(
            err,
            "the chains would differ in length, so their states cannot be numbered; give --nrep");
    if ((first - 1 + (double)index * nsim) * sim_max((double)series, 1) >= SIM_MAX_WHOLE)
        return sim_fail(err, "the replicates' numbers would reach 2^53");
    self->next_sim = (index - 1) * (uint64_t)nsim + (uint64_t)first;
    self->end_sim = self->next_sim + (uint64_t)nsim;
    subject->numbered = subject->record.sim || self->numbering;
    return choose_streams(self, subject, err);
}

static double effort(const run *self)
{
    const sim_model *model = self->subject->job->model;
    const double rows =
        model->uses == SIM_USES_NOTHING ? 0 : (double)sim_record_rows(&self->subject->record).count;
    const sim_window *window = self->common->window_once ? NULL : model->head.window;
    const double header = 16 + (window ? (double)window->shape.vertices.size : 0);
    return sim_max(model->effort, rows * sim_max(model->effort_per_row, 1)) + header;
}

/* A run takes nsim numbers for each input record and each row of --params. Shards are apart from
 * each other only if they start after multiples of that total. With --rows, the table's length is
 * not known. */
static void warn_of_overlap(const run *self, sim_error *err)
{
    const sim_runs *seen = &self->seen;
    const cli_sweep *sweep = self->session->sweep;
    const double sets = sweep && !self->common->rows ? (double)sweep->table.rows : 1,
                 records = (double)(seen->at[seen->size - 1].last - seen->at[0].first + 1),
                 used = sets * records * self->common->nsim;
    if (sets * records > 1 && sim_tool_is_random(self->session->context.call->tool) &&
        fmod(self->common->first - 1, used) != 0)
        sim_warn(err,
                 "with %.0f %s a run takes %.0f numbers, so this one shares numbers and "
                 "random streams with other shards; use --first 1, %.0f, %.0f and so on",
                 sets > 1 ? sets : records, sets > 1 ? "parameter sets" : "input records", used,
                 used + 1, 2 * used + 1);
}

/* Leaves self->subject NULL at the input's end. Its rows are read now unless they can stream. */
static bool read_subject(run *self, sim_error *err)
{
    const sim_context *context = &self->session->context;
    cli_subject *subject = self->subject = cli_subject_new(err);
    bool found;
    if (!subject || !sim_context_next(context, &subject->record, &found, err))
        return false;
    if (!found) {
        cli_subject_release(subject);
        self->subject = NULL;
        return self->subjects > 0 ||
               sim_fail(err, "%s has none of the replicates that were asked for",
                        context->input->name);
    }
    subject->place = context->input->records;
    if (!cli_subject_build(subject, context, &self->job, err))
        return false;
    const sim_input_use uses = subject->job->model->uses;
    return uses == SIM_USES_NOTHING || (uses == SIM_USES_BLOCKS && self->common->nsim == 1) ||
           sim_input_load(context->input, &subject->record, err);
}

static bool next_subject(run *self, sim_error *err)
{
    cli_sweep *sweep = self->session->sweep;
    cli_subject_release(self->subject);
    if (!(sweep ? cli_sweep_next(sweep, &self->subject, err) : read_subject(self, err)))
        return false;
    if (!self->subject) {
        warn_of_overlap(self, err);
        return true;
    }
    if (self->subjects++ == 0)
        start_output(self, self->subject->job->model, err);
    self->effort += sim_max(self->common->nsim * effort(self) - (sweep ? ROW_EFFORT : 0), 0);
    return number_replicates(self, self->subject, err);
}

static bool streams(const run *self)
{
    return self->subject->job->model->uses == SIM_USES_BLOCKS &&
           sim_input_has_rows(self->session->context.input);
}

static bool deal_input(run *self, cli_task *task, sim_error *err)
{
    sim_input *input = self->session->context.input;
    const sim_record *record = &self->subject->record;
    for (task->parts = 0; task->parts < CLI_TASK_BLOCKS && sim_input_has_rows(input);
         task->parts++) {
        sim_block *block = &task->input[task->parts];
        if (!sim_block_reset(block, record->columns.size, err) ||
            !sim_input_rows(input, record, block, SIM_BLOCK_ROWS, err))
            return false;
    }
    self->effort += CLI_TASK_ROWS;
    task->closes = !sim_input_has_rows(input);
    return true;
}

/* One block of tiles makes more text than a whole task of points. */
static void deal_parts(run *self, cli_task *task)
{
    const sim_model *model = self->subject->job->model;
    const size_t parts = self->replicate->draw.parts;
    const double blocks = model->head.type == SIM_TESSELLATION ? 1 : CLI_TASK_BLOCKS;
    const double share = model->fill ? round(CLI_TASK_ROWS / effort(self) * (double)parts) : blocks;
    task->parts = sim_min_size((size_t)sim_max(share, 1), parts - self->next_part);
    task->closes = self->next_part + task->parts == parts;
}

static bool deal_from_replicate(run *self, cli_task *task, sim_error *err)
{
    task->opens = !self->replicate;
    if (task->opens) {
        task->sim = self->next_sim++;
        self->next_part = 0;
        if (!(self->replicate = cli_task_begin(task, self->session->context.threads, err)))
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
    const double work = effort(self);
    const bool alone = self->common->nsim == 1 && self->subjects == 1;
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
    if (subject_done(self) && !next_subject(self, err))
        return SIM_CLAIM_FAILED;
    if (!self->subject)
        return SIM_CLAIM_NONE;
    if (!deal(self, task, err))
        return SIM_CLAIM_FAILED;
    task->slight = self->effort < SLIGHT_EFFORT;
    pipeline->slight = task->slight && self->common->threads == 0;
    return subject_done(self) && !self->session->sweep &&
                   sim_input_over(self->session->context.input)
               ? SIM_CLAIM_LAST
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
    const sim_call *call = session->context.call;
    const size_t slots = session->context.threads * SIM_SLOTS_PER_THREAD;
    run self = {{claim, work, deliver},
                session,
                &call->common,
                sim_given(call, "nsim,first,params"),
                SIM_NEW(cli_task, slots, err)};
    bool ok = self.tasks &&
              (!session->sweep || cli_sweep_prepare(session->sweep, &session->context, err));
    session->context.input->reader.host = &self.pipeline;
    ok = ok && sim_pipeline_run(&self.pipeline, session->context.threads, err);
    session->context.input->reader.host = NULL;
    for (size_t i = 0; self.tasks && i < slots; i++)
        cli_task_free(&self.tasks[i]);
    free(self.tasks);
    cli_replicate_release(self.replicate);
    cli_subject_release(self.subject);
    sim_job_release(self.job);
    free(self.seen.at);
    return ok;
}
