/* A command with its input. A tool that builds models does so once, and each run then only draws.
 * Any other tool does all its work afresh in each run. */
#include "api/result.h"
#include "core/pool.h"
#include "core/runs.h"
#include "tool/job.h"

typedef struct {
    sim_record record;
    sim_job *job;
    uint64_t place; /* in the input, from 1 */
    uint64_t index; /* the record's number, or failing that, its place */
    bool repeats;   /* an earlier record has that index, so this one needs streams of its own */
} subject;

struct sim_process {
    sim_command *command;
    SIM_VECTOR(sim_data *) inputs;
    sim_call *call;
    sim_input input;
    SIM_VECTOR(subject *) subjects; /* and then one with no job, at the end */
    sim_runs indices;               /* of those */
    sim_notes notes;
};

static bool open_input(const sim_process *process, sim_call *call, sim_input *input,
                       sim_context *context, sim_error *err)
{
    *context = (sim_context){
        call, input, .threads = (size_t)sim_clamp(call->common.threads, 1, SIM_MAX_THREADS)};
    const sim_record **records = SIM_NEW(const sim_record *, process->inputs.size, err);
    for (size_t i = 0; records && i < process->inputs.size; i++)
        records[i] = &process->inputs.at[i]->record;
    const bool ok =
        records && sim_input_of_records(input, call, records, process->inputs.size, err);
    free(records);
    return ok;
}

static bool build_models(sim_process *process, sim_error *err)
{
    sim_context context;
    if (!open_input(process, process->call, &process->input, &context, err))
        return false;
    for (sim_job *last = NULL;;) {
        subject *next = SIM_RESERVE(process->subjects, process->subjects.size + 1, err)
                            ? SIM_NEW(subject, 1, err)
                            : NULL;
        if (!next)
            return false;
        process->subjects.at[process->subjects.size++] = next;
        bool found;
        if (!sim_context_next(&context, &next->record, &found, err) ||
            !sim_input_load(&process->input, &next->record, err))
            return false;
        if (!found)
            return true;
        next->place = process->input.records;
        next->index = next->record.sim ? next->record.sim : next->place;
        next->repeats = sim_runs_contain(&process->indices, next->index);
        if (!next->repeats && !sim_runs_add(&process->indices, next->index, err))
            return false;
        last = next->job = last && sim_job_serves(last, &next->record)
                               ? sim_job_retain(last)
                               : sim_job_new(&context, &next->record, err);
        if (!last)
            return false;
    }
}

static bool start(sim_process *process, const sim_command *command, sim_data *const *inputs,
                  size_t count, sim_error *err)
{
    if (!SIM_RESERVE(process->inputs, count, err))
        return false;
    for (size_t i = 0; i < count; i++) {
        if (!inputs[i])
            return sim_misuse(err, "inputs[%zu] is NULL", i);
        process->inputs.at[process->inputs.size++] = sim_data_retain(inputs[i]);
    }
    return (process->command = sim_command_copy(command, err)) &&
           (process->call = sim_command_call(process->command, err)) &&
           (process->call->tool->run || build_models(process, err));
}

sim_process *sim_process_new(const sim_command *command, sim_data *const *inputs, size_t count,
                             sim_problem *problem)
{
    sim_error err = {0};
    sim_process *process = SIM_REQUIRE(command, &err) && (count == 0 || SIM_REQUIRE(inputs, &err))
                               ? SIM_NEW(sim_process, 1, &err)
                               : NULL;
    if (process) {
        sim_notes_init(&process->notes);
        err.listener = &process->notes.listener;
    }
    if (sim_api_report(process && start(process, command, inputs, count, &err), &err, problem))
        return process;
    sim_process_free(process);
    return NULL;
}

void sim_process_free(sim_process *process)
{
    if (!process)
        return;
    for (size_t i = process->subjects.size; i-- > 0;) {
        sim_job_release(process->subjects.at[i]->job);
        sim_record_free(&process->subjects.at[i]->record);
        free(process->subjects.at[i]);
    }
    free(process->subjects.at);
    free(process->indices.at);
    sim_input_close(&process->input);
    sim_call_release(process->call);
    sim_command_free(process->command);
    for (size_t i = 0; i < process->inputs.size; i++)
        sim_data_free(process->inputs.at[i]);
    free(process->inputs.at);
    sim_notes_free(&process->notes);
    free(process);
}

typedef struct {
    sim_sink sink;
    sim_result *result;
    const sim_record *input;
    sim_context context;
    const sim_job *job;
} collector;

/* Gives a model's record what the model does not know, and takes it over. */
static bool deliver(const collector *self, size_t channel, sim_record *record, sim_error *err)
{
    const sim_record *input = self->input;
    const bool keyed = self->job->model->keyed;
    record->sim = 0;
    record->history.size = 0;
    record->keys.size = keyed ? record->keys.size : 0;
    bool ok = (keyed || sim_record_add_keys(record, input, err)) &&
              (!input->crs || (record->crs = sim_arena_string(&record->text, input->crs,
                                                              strlen(input->crs), err)));
    for (size_t i = 0; ok && i < input->history.size; i++)
        ok = sim_record_add_history(record, input->history.at[i], err);
    const char *command =
        sim_context_command(&self->context, sim_job_is_random(self->job), &record->text, err);
    return ok && command && SIM_PUSH(record->history, command, err) &&
           sim_result_add(self->result, channel, record, err);
}

static bool emit(sim_sink *sink, size_t channel, const sim_record *record, sim_error *err)
{
    const collector *self = (const collector *)sink;
    sim_record copy = {0};
    const bool ok = (channel > 0 && !self->result->outputs[channel]) ||
                    (sim_record_copy(&copy, record, err) && deliver(self, channel, &copy, err));
    sim_record_free(&copy);
    return ok;
}

static bool draw_replicate(collector *self, const sim_model *model, sim_key key, sim_error *err)
{
    sim_draw draw = {key, self->context.threads,
                     model->uses == SIM_USES_NOTHING ? NULL : self->input, &self->sink};
    sim_record record = {0};
    const bool ok = sim_draw_begin(model, &draw, err) &&
                    sim_record_copy(&record, sim_draw_head(model, &draw), err) &&
                    (!model->fill || sim_draw_collect(model, &draw, &record.rows, err)) &&
                    deliver(self, 0, &record, err);
    sim_draw_end(model, &draw);
    sim_record_free(&record);
    return ok;
}

/* A model that was itself drawn at random is built again for this seed. */
static bool draw_subject(const subject *from, uint64_t seed, uint64_t replicate, sim_result *result,
                         sim_error *err)
{
    collector self = {{emit}, result, &from->record, from->job->context, from->job};
    self.context.seed = seed;
    sim_record input = {0};
    sim_job *job = !from->job->uses_seed ? sim_job_retain(from->job)
                   : sim_record_copy(&input, &from->record, err)
                       ? sim_job_new(&self.context, &input, err)
                       : NULL;
    const sim_key root = sim_key_root(seed, self.context.call->tool->name);
    const sim_key key = sim_key_with(from->repeats ? sim_key_with(root, ~from->place) : root,
                                     from->index - 1 + replicate);
    const bool ok = job && draw_replicate(&self, job->model, key, err);
    sim_job_release(job);
    sim_record_free(&input);
    return ok;
}

static bool read_records(sim_result *result, sim_error *err)
{
    sim_reader reader = {0};
    sim_record record = {0};
    bool found, ok = sim_reader_of_text(&reader, result->bytes.bytes, result->bytes.size,
                                        "the result", (sim_read_options){0}, err);
    while (ok && (ok = sim_reader_next(&reader, &record, &found, err)) && found)
        ok = sim_reader_rows(&reader, &record.rows, SIZE_MAX, err) &&
             sim_result_add(result, 0, &record, err);
    sim_record_free(&record);
    sim_reader_close(&reader);
    sim_buffer_free(&result->bytes);
    return ok;
}

/* The tool writes to memory. If it writes records, they are read back from there. */
static bool run_tool(const sim_process *process, uint64_t seed, uint64_t replicate,
                     sim_result *result, sim_error *err)
{
    sim_call *call = sim_command_call(process->command, err);
    sim_input input = {0};
    sim_writer writer = {.name = "memory", .memory = &result->bytes};
    sim_context context;
    bool ok = call && open_input(process, call, &input, &context, err);
    if (ok) {
        context.seed = seed;
        context.first = replicate;
        context.writer = &writer;
        context.style.format = sim_format_named("bin");
        ok = call->tool->run(call->values, &context, err);
        sim_buffer_string(&result->bytes);
        ok = ok && sim_buffer_check(&result->bytes, err) &&
             ((call->tool->omits & SIM_FORMATS) || read_records(result, err));
    }
    sim_writer_free(&writer);
    sim_input_close(&input);
    sim_call_release(call);
    return ok;
}

static bool run(const sim_process *process, uint64_t seed, uint64_t replicate, sim_result *result,
                sim_error *err)
{
    if (process->call->tool->run)
        return run_tool(process, seed, replicate, result, err);
    bool ok = true;
    for (subject *const *each = process->subjects.at; ok && (*each)->job; each++)
        ok = draw_subject(*each, seed, replicate, result, err);
    return ok;
}

sim_result *sim_process_run(const sim_process *process, uint64_t seed, uint64_t replicate,
                            sim_problem *problem)
{
    sim_error err = {0};
    sim_result *result = NULL;
    if (SIM_REQUIRE(process, &err)) {
        const bool rebuilds = process->call->tool->run || (process->subjects.at[0]->job &&
                                                           process->subjects.at[0]->job->uses_seed);
        result = sim_result_new(process->call, rebuilds ? &(sim_notes){0} : &process->notes, &err);
    }
    err.listener = result ? &result->notes.listener : NULL;
    if (sim_api_report(result && run(process, seed, replicate, result, &err), &err, problem))
        return result;
    sim_result_free(result);
    return NULL;
}
