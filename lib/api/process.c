#include "api/api.h"

struct sim_points {
    sim_block block;
};

sim_process *sim_process_start(const sim_setting *setting, const char *tool, sim_error *err)
{
    sim_process *process = SIM_NEW(sim_process, 1, err);
    if (process)
        *process = (sim_process){.tool = tool, .setting = setting};
    return process;
}

bool sim_process_intensity(sim_process *process, const char *name, const char *text,
                           sim_intensity *intensity, sim_error *err)
{
    if (!process || !SIM_RESERVE(process->fields, process->fields.size + 1, err))
        return false;
    const sim_setting *setting = process->setting;
    const sim_scope scope = {setting->bindings.at, setting->bindings.size, &setting->frame};
    *intensity = (sim_intensity){.field = sim_field_parse(name, text, &scope, err)};
    process->fields.at[process->fields.size++] = intensity->field;
    return intensity->field;
}

sim_process *sim_process_finish(sim_process *process, sim_model *model, sim_error *err,
                                sim_problem *problem)
{
    if (process)
        process->model = model;
    if (sim_api_report(model && sim_model_approve(model, SIM_USUAL_MAX_POINTS, err), err, problem))
        return process;
    sim_process_free(process);
    return NULL;
}

void sim_process_free(sim_process *process)
{
    if (!process)
        return;
    sim_model_free(process->model);
    for (size_t i = 0; i < process->fields.size; i++)
        sim_field_free(process->fields.at[i]);
    free(process->fields.at);
    sim_arena_free(&process->arena);
    free(process);
}

sim_points *sim_process_draw(const sim_process *process, uint64_t seed, uint64_t replicate,
                             sim_problem *problem)
{
    sim_error err = {0};
    const sim_key key = sim_key_with(sim_key_root(seed, process->tool), replicate);
    sim_points *points = SIM_NEW(sim_points, 1, &err);
    const bool ok = points && sim_block_reset(&points->block, process->model->head.dim, &err) &&
                    sim_model_collect(process->model, key, NULL, &points->block, &err);
    if (sim_api_report(ok, &err, problem))
        return points;
    sim_points_free(points);
    return NULL;
}

size_t sim_points_count(const sim_points *points)
{
    return points->block.rows;
}

size_t sim_points_dimension(const sim_points *points)
{
    return points->block.width;
}

const double *sim_points_axis(const sim_points *points, size_t axis)
{
    return axis < points->block.width ? points->block.column[axis] : NULL;
}

void sim_points_free(sim_points *points)
{
    if (points)
        sim_block_free(&points->block);
    free(points);
}
