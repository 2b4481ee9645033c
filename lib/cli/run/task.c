#include "cli/run/task.h"

/* A task with ample text writes it if its turn has come, which keeps it in the cache. At the most,
 * it waits for that. Parts of one replicate take like times, so their wait is short, and costs less
 * than the pages for another chunk. */
enum { AMPLE_TEXT = 288 << 10, MOST_TEXT = 4 << 20, MOST_TEXT_OF_PARTS = 1 << 20 };

/* In a slight job, fresh pages cost more than writes do, so text goes out in smaller pieces. */
enum { SLIGHT_TEXT = 16 << 10, SLIGHT_ROWS = 512 };

void cli_replicate_release(cli_replicate *replicate)
{
    if (!replicate || atomic_fetch_sub(&replicate->users, 1) > 1)
        return;
    sim_draw_end(replicate->subject->job->model, &replicate->draw);
    cli_subject_release(replicate->subject);
    free(replicate);
}

bool cli_task_deliver(cli_task *task, sim_error *err)
{
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        if (!sim_writer_put(&task->session->outputs[i].writer, &task->chunks[i], err))
            return false;
    return true;
}

static bool spill(cli_task *task, const sim_chunk *chunk, sim_error *err)
{
    const size_t size = chunk->text.size;
    const size_t most = task->opens && task->closes ? MOST_TEXT : MOST_TEXT_OF_PARTS;
    if (size < (task->slight ? SLIGHT_TEXT : AMPLE_TEXT) ||
        (size < most && !sim_pipeline_has_turn(task->pipeline, task->slot)))
        return true;
    return sim_pipeline_await_turn(task->pipeline, task->slot, err) && cli_task_deliver(task, err);
}

static bool put_rows(cli_task *task, size_t channel, const sim_record *head, sim_rows rows,
                     sim_error *err)
{
    sim_chunk *chunk = &task->chunks[channel];
    const size_t step = task->slight && !chunk->style.format->blocks ? SLIGHT_ROWS : SIM_BLOCK_ROWS;
    for (size_t done = 0; done < rows.count; done += step)
        if (!sim_chunk_rows(chunk, head, sim_rows_slice(rows, done, step), err) ||
            !spill(task, chunk, err))
            return false;
    task->rows += channel == 0 ? rows.count : 0;
    return true;
}

/* A borrowed view of a model's record, with what the model does not know. */
static sim_record stamp(const sim_record *record, const cli_subject *subject, uint64_t sim)
{
    sim_record view = *record;
    const size_t series = record->sim ? subject->job->model->series : 0;
    view.sim = series ? (sim - 1) * series + record->sim : subject->numbered ? sim : 0;
    view.history = subject->record.history;
    view.keys = subject->job->model->keyed ? record->keys : subject->record.keys;
    view.crs = subject->record.crs;
    return view;
}

static bool emit(sim_sink *sink, size_t channel, const sim_record *record, sim_error *err)
{
    cli_task *task = (cli_task *)sink;
    if (!task->session->outputs[channel].open)
        return true;
    const sim_record view = stamp(record, task->subject, task->sim);
    return sim_chunk_open(&task->chunks[channel], &view, err) &&
           put_rows(task, channel, &view, sim_record_rows(record), err) &&
           sim_chunk_close(&task->chunks[channel], &view, err) &&
           (channel > 0 || !sim_pipeline_has_turn(task->pipeline, task->slot) ||
            cli_task_deliver(task, err));
}

static bool blame(const cli_subject *subject, uint64_t sim, sim_error *err)
{
    if (subject->numbered && err->status == SIM_FAILED)
        sim_error_prefix(err, "sim %llu", (unsigned long long)sim);
    return subject->table && cli_blame_row(subject->table, subject->line, err);
}

cli_replicate *cli_task_begin(cli_task *task, size_t threads, sim_error *err)
{
    cli_replicate *replicate = SIM_NEW(cli_replicate, 1, err);
    if (!replicate)
        return NULL;
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        task->chunks[i].style = task->session->outputs[i].style;
    task->sink.emit = emit;
    cli_subject *subject = replicate->subject = cli_subject_retain(task->subject);
    const sim_model *model = subject->job->model;
    atomic_init(&replicate->users, 1);
    replicate->sim = task->sim;
    replicate->draw.key = sim_key_with(subject->key, task->sim);
    replicate->draw.threads = threads;
    replicate->draw.input = model->uses == SIM_USES_NOTHING ? NULL : &subject->record;
    replicate->draw.sink = &task->sink;
    if (sim_draw_begin(model, &replicate->draw, err))
        return replicate;
    blame(subject, task->sim, err);
    cli_replicate_release(replicate);
    return NULL;
}

static bool work_on_parts(cli_task *task, sim_error *err)
{
    const cli_replicate *replicate = task->replicate;
    const sim_model *model = replicate->subject->job->model;
    const sim_record head =
        stamp(sim_draw_head(model, &replicate->draw), replicate->subject, replicate->sim);
    sim_chunk *chunk = &task->chunks[0];
    chunk->style = task->session->outputs[0].style;
    if (task->opens && !sim_chunk_open(chunk, &head, err))
        return false;
    for (size_t i = 0; i < task->parts; i++) {
        sim_rows rows;
        if (!sim_draw_part(model, &replicate->draw, task->first_part + i,
                           task->streams ? &task->input[i] : NULL, &task->scratch, &rows, err))
            return blame(replicate->subject, replicate->sim, err);
        if (!put_rows(task, 0, &head, rows, err))
            return false;
    }
    task->replicates += task->closes;
    return !task->closes || sim_chunk_close(chunk, &head, err);
}

static bool work_on_replicates(cli_task *task, sim_error *err)
{
    task->opens = task->closes = true;
    task->streams = false;
    task->first_part = 0;
    for (; task->count > 0; task->count--, task->sim++) {
        cli_replicate_release(task->replicate);
        task->replicate = cli_task_begin(task, 1, err);
        if (!task->replicate)
            return false;
        task->parts = task->replicate->draw.parts;
        if (!work_on_parts(task, err))
            return false;
    }
    return true;
}

static void let_go(cli_task *task)
{
    cli_replicate_release(task->replicate);
    cli_subject_release(task->subject);
    task->replicate = NULL;
    task->subject = NULL;
}

bool cli_task_work(cli_task *task, sim_error *err)
{
    const bool ok = task->replicate ? work_on_parts(task, err) : work_on_replicates(task, err);
    let_go(task);
    return ok;
}

void cli_task_free(cli_task *task)
{
    let_go(task);
    for (size_t i = 0; i < CLI_TASK_BLOCKS; i++)
        sim_block_free(&task->input[i]);
    sim_block_free(&task->scratch);
    for (size_t i = 0; i < SIM_CHANNELS; i++)
        sim_chunk_free(&task->chunks[i]);
}
