#include "tool/job.h"

#include "core/levels.h"
#include "tool/define.h"

static sim_field *own(sim_job *job, sim_field *field, sim_error *err)
{
    if (field && SIM_PUSH(job->fields, field, err))
        return field;
    sim_field_free(field);
    return NULL;
}

sim_field *sim_job_field(sim_job *job, sim_field_text field, const sim_scope *scope, sim_error *err)
{
    return own(job, sim_field_parse(field.name, field.text, scope, err), err);
}

sim_field *sim_job_random_field(sim_job *job, sim_field_text field, sim_error *err)
{
    sim_scope scope = job->scope;
    scope.random = true;
    return sim_job_field(job, field, &scope, err);
}

sim_field *sim_job_constant(sim_job *job, const char *name, double value, sim_error *err)
{
    return own(job, sim_field_of(name, value, err), err);
}

bool sim_job_intensity(sim_job *job, sim_field_text field, double limit, const char *limit_name,
                       sim_intensity *intensity, sim_error *err)
{
    *intensity = (sim_intensity){sim_job_field(job, field, &job->scope, err), limit, limit_name};
    return intensity->field;
}

const double *sim_job_cells(sim_job *job, const sim_strings *list, sim_error *err)
{
    return sim_read_cells(list, &job->arena, err);
}

const double *sim_job_type_names(sim_job *job, const sim_strings *names, sim_error *err)
{
    const double *types = sim_job_cells(job, names, err);
    sim_levels levels = {0};
    bool ok = types;
    for (size_t i = 0; ok && i < names->size; i++) {
        const size_t level = sim_levels_add(&levels, types[i], err);
        ok = level != SIM_NONE &&
             (level == i || sim_misuse(err, "`types` has \"%.80s\" twice", names->at[i])) &&
             (*names->at[i] || sim_misuse(err, "`types` has an empty name")) &&
             (!sim_cell_missing(types[i]) ||
              sim_misuse(err, "`types` has NA, which is a missing value; put it in double quotes"));
    }
    sim_levels_free(&levels);
    return ok ? types : NULL;
}

const sim_record *sim_job_pattern(sim_job *job, sim_error *err)
{
    job->single_use = true;
    return sim_input_load(job->context.input, job->input, err) ? job->input : NULL;
}

bool sim_job_require_window(const sim_job *job, sim_error *err)
{
    return job->window || sim_input_lacks_window(job->context.input, err);
}

bool sim_job_require_type(const sim_job *job, sim_record_type one, sim_record_type other,
                          sim_error *err)
{
    const sim_record_type type = job->input->type;
    return type == one || type == other ||
           sim_fail(err, "the input's type is %s, not %s%s%s", sim_record_type_name(type),
                    sim_record_type_name(one), one == other ? "" : " or ",
                    one == other ? "" : sim_record_type_name(other));
}

static void warn_of_hidden_axes(const sim_job *job, const sim_error *err)
{
    for (size_t i = 0; job->window && i < job->call->bindings.size; i++) {
        const char *name = job->call->bindings.at[i].name;
        if (*name && !sim_is_definable(name, job->window->dim))
            sim_warn(err, "%s has been defined, so in expressions it is not the coordinate", name);
    }
}

sim_job *sim_job_built_by(sim_model *(*build)(const void *, sim_job *, sim_error *),
                          const sim_context *context, sim_record *input, sim_error *err)
{
    sim_job *job = SIM_NEW(sim_job, 1, err);
    if (!job)
        return NULL;
    const sim_call *call = sim_call_retain(context->call);
    *job = (sim_job){*context,
                     call,
                     input->window,
                     input,
                     sim_call_scope(call),
                     .files = {&call->files, call->files.options},
                     .users = 1};

    warn_of_hidden_axes(job, err);

    sim_record coordinates = {0};
    job->scope.table = call->tool->kind == SIM_GENERATOR ? &coordinates : input;
    if (sim_record_start_like(&job->columns, input, err) &&
        sim_record_start(&coordinates, SIM_POINTS, job->window ? job->window->dim : 2, NULL, err))
        job->model = build(call->values, job, err);
    job->scope.table = NULL;
    sim_record_free(&coordinates);

    if (job->model && context->trial)
        job->model->prepare = NULL;
    if (job->model && sim_model_approve(job->model, call->common.max_points, err) &&
        (job->command = sim_context_command(context, sim_job_is_random(job), &job->arena, err)))
        return job;
    sim_job_release(job);
    return NULL;
}

sim_job *sim_job_new(const sim_context *context, sim_record *input, sim_error *err)
{
    return sim_job_built_by(context->call->tool->build, context, input, err);
}

bool sim_job_serves(const sim_job *job, const sim_record *input)
{
    return !job->single_use && job->columns.window == input->window &&
           sim_record_same_columns(&job->columns, input);
}

sim_job *sim_job_retain(sim_job *job)
{
    atomic_fetch_add(&job->users, 1);
    return job;
}

void sim_job_release(sim_job *job)
{
    if (!job || atomic_fetch_sub(&job->users, 1) > 1)
        return;
    sim_model_free(job->model);
    for (size_t i = 0; i < job->fields.size; i++)
        sim_field_free(job->fields.at[i]);
    free(job->fields.at);
    sim_record_free(&job->columns);
    sim_files_free(&job->files);
    sim_arena_free(&job->arena);
    sim_call_release(job->context.call);
    free(job);
}
