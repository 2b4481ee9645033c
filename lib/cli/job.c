#include "cli/session.h"
#include "io/mark.h"

bool cli_given(const cli_session *session, const char *name)
{
    return cli_find(&session->arguments, name);
}

static sim_field *own(cli_job *job, sim_field *field, sim_error *err)
{
    if (field && SIM_PUSH(job->fields, field, err))
        return field;
    sim_field_free(field);
    return NULL;
}

sim_field *cli_compile(cli_job *job, const cli_field *field, const sim_scope *scope, sim_error *err)
{
    return own(job, sim_field_parse(field->name, field->text, scope, err), err);
}

sim_field *cli_constant(cli_job *job, const char *name, double value, sim_error *err)
{
    return own(job, sim_field_of(name, value, err), err);
}

bool cli_intensity(cli_job *job, const cli_field *field, sim_intensity *intensity, sim_error *err)
{
    intensity->field = cli_compile(job, field, &job->scope, err);
    return intensity->field;
}

const double *cli_cells(cli_job *job, const sim_strings *list, sim_error *err)
{
    double *cells = sim_arena_take(&job->arena, list->size * sizeof *cells, err);
    for (size_t i = 0; cells && i < list->size; i++) {
        const char *text = list->at[i];
        const size_t size = strlen(text),
                     quoted = size > 1 && text[0] == '"' && text[size - 1] == '"';
        if (!sim_mark_from_text(&cells[i], text + quoted, size - 2 * quoted, quoted, &job->arena,
                                err))
            return NULL;
    }
    return cells;
}

const sim_record *cli_pattern(cli_job *job, sim_error *err)
{
    job->single_use = true;
    return cli_input_load(&job->session->input, job->input, err) ? job->input : NULL;
}

bool cli_require_window(const cli_job *job, sim_error *err)
{
    return job->window || sim_misuse(err, "%s has no window; give one with -w, or use -w bbox",
                                     job->session->input.reader.source.name);
}

bool cli_require_type(const cli_job *job, sim_record_type one, sim_record_type other,
                      sim_error *err)
{
    const sim_record_type type = job->input->type;
    return type == one || type == other ||
           sim_fail(err, "the input's type is %s, not %s%s%s", sim_record_type_name(type),
                    sim_record_type_name(one), one == other ? "" : " or ",
                    one == other ? "" : sim_record_type_name(other));
}

static bool build(cli_job *job, sim_error *err)
{
    const cli_session *session = job->session;
    sim_record coordinates = {0};
    const bool generator = session->tool->kind == CLI_GENERATOR;
    job->scope = (sim_scope){session->bindings.at, session->bindings.size,
                             generator ? &coordinates : job->input, NULL};
    if (sim_record_start_like(&job->columns, job->input, err) &&
        sim_record_start(&coordinates, SIM_POINTS, job->window ? job->window->dim : 2, NULL, err))
        job->model = session->tool->build(job, err);
    job->scope.table = NULL;
    sim_record_free(&coordinates);
    return job->model && sim_model_approve(job->model, cli_common.max_points, err);
}

cli_job *cli_job_new(cli_session *session, sim_record *input, sim_error *err)
{
    cli_job *job = SIM_NEW(cli_job, 1, err);
    if (!job)
        return NULL;
    *job = (cli_job){.window = input->window, .input = input, .session = session, .users = 1};
    if (build(job, err))
        return job;
    cli_job_release(job);
    return NULL;
}

bool cli_job_serves(const cli_job *job, const sim_record *input)
{
    return !job->single_use && job->columns.window == input->window &&
           sim_record_same_columns(&job->columns, input);
}

void cli_job_release(cli_job *job)
{
    if (!job || atomic_fetch_sub(&job->users, 1) > 1)
        return;
    sim_model_free(job->model);
    for (size_t i = 0; i < job->fields.size; i++)
        sim_field_free(job->fields.at[i]);
    free(job->fields.at);
    sim_record_free(&job->columns);
    sim_arena_free(&job->arena);
    free(job);
}
